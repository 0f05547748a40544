import { labelOf } from "@rescale/analysis/text";
import { exactNameOf, framesPerGroup, hasRestorer, isUpscaler, type ModelInfo } from "@rescale/core/model";
import { checkRequest, type Request } from "../request/request.ts";
import type { Session } from "./session.ts";

/** docs/formats.md explains the fields that come from the model's manifest. */
export interface ModelDescription {
  /** What the `model` option takes for this very version, as in `mimo-vrn@1`. */
  name: string;
  id: string;
  version: number;
  /** Null for a method without weights. */
  hash: string | null;
  label: string;
  summary: string;
  score: string | null;
  job: "rescale" | "upscale" | "shrink";
  spatialFactor: number;
  temporalFactor: number;
  trainedFor: "lossless" | "lossy" | "both" | null;
  parameters: number;
  macsPerPixel: { down: number; up: number };
  framesPerGroup: number;
  /** Of the next group: source frames down, and small ones up. */
  framesAhead: { down: number; up: number };
  /** The small video is filled up to a multiple of this many frames. */
  fillsTo: number;
  /** Restoring a group also takes this many small frames before it, and as many after it. */
  contextFrames: number;
  /** Its network needs the small video's sides to be multiples of this. */
  cell: number;
  /** It pools over the whole frame, so tiles change its result. */
  seesWholeFrame: boolean;
  /** False if the source's frames go to the encoder as they are. */
  changesSource: boolean;
  /** Whether a seed makes it draw a sample of the detail. */
  drawsSamples: boolean;
  /** The QPs that it tells apart, and the blurs that it can undo. Null if it is told of none. */
  qpRange: [number, number] | null;
  blurRange: [number, number] | null;
}

function describe(info: ModelInfo): ModelDescription {
  const { id, version, hash, summary, score, scale, temporalFactor, trainedFor, parameters, shrinker, restorer } = info;
  const { before, after } = restorer.neighbours;
  return {
    name: exactNameOf(info),
    id,
    version,
    hash,
    // A version keeps its label when a newer one comes.
    label: labelOf({ ...info, superseded: false }),
    summary,
    score,
    job: isUpscaler(info) ? "upscale" : hasRestorer(info) ? "rescale" : "shrink",
    spatialFactor: scale,
    temporalFactor,
    trainedFor,
    parameters,
    macsPerPixel: { down: shrinker.macsPerPixel, up: restorer.macsPerPixel },
    framesPerGroup: framesPerGroup(info),
    framesAhead: { down: shrinker.neighbours.after, up: after - before },
    fillsTo: shrinker.fillsTo,
    contextFrames: before,
    cell: restorer.cell,
    seesWholeFrame: restorer.network?.seesWholeFrame ?? false,
    changesSource: scale > 1 || shrinker.channels === "rgb",
    drawsSamples: restorer.takes.seed ?? false,
    qpRange: restorer.takes.qp ?? null,
    blurRange: restorer.takes.blur ?? null,
  };
}

export async function describeModels(
  { platform }: Session,
  options?: Request<"listModels">,
): Promise<ModelDescription[]> {
  const { all } = checkRequest("listModels", options);
  const catalogue = await platform.shippedModels();
  // Copies, so that a caller cannot change the catalogue.
  return structuredClone((all ? catalogue.list() : catalogue.newest()).map(({ info }) => describe(info)));
}
