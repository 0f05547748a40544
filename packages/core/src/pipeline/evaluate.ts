import type { FrameScore } from "@rescale/metrics";
import { framesOf, type Group } from "../backend.ts";
import type { CodecSettings } from "../codec.ts";
import { FULL_SIZE, filterModel, lanczosFactorFor } from "../model/classical.ts";
import type { Filter } from "../model/filters.ts";
import { BLEND, MINTERPOLATE } from "../model/frame-dropping.ts";
import { type Model, shrinksWithNetwork, under } from "../model/model.ts";
import type { Measurement } from "../report/result.ts";
import { type Clip, ClipReader, type MediaFile } from "../video/clip.ts";
import { frameCount } from "../video/timing.ts";
import { SmallVideo } from "./small-video.ts";
import { type Context, type Method, shrink } from "./stages.ts";
import { isKept, packetsByFrame } from "./windows.ts";
import { writeSmallVideo } from "./write.ts";

/** What a model's result stands beside. Without a lossy codec, full size is the source itself and says nothing. */
export function baselinesFor({ info }: Model, { codec }: Pick<CodecSettings, "codec">): Model[] {
  const factor = lanczosFactorFor(info.spatialFactor);
  const { blur } = info;
  const plain = (filter: Filter): Model =>
    blur === undefined ? filterModel(filter, factor) : under(filterModel(filter, factor), { blur }, `blur ${blur}`);
  const onlyDropsFrames = info.temporalFactor > 1 && info.spatialFactor === 1;
  const others = codec !== "lossless" ? [FULL_SIZE] : onlyDropsFrames ? [] : [plain("bicubic")];
  return [...(onlyDropsFrames ? [BLEND, MINTERPOLATE] : [plain("lanczos")]), ...others].filter(
    (baseline) => baseline.info.id !== info.id,
  );
}

/** How close a model's small frames are to the bicubic ones of the frames that it keeps. */
async function fidelityOf(source: Group, small: Group, model: Model, context: Context): Promise<FrameScore[]> {
  const plain = filterModel("bicubic", model.info.spatialFactor);
  using kept = context.backend.gather(framesOf(source).filter(({ frame }) => isKept(frame, model.info)));
  using bicubic = await shrink(kept, { model: plain, settings: { codec: "lossless" } }, context);
  return await context.backend.measure(bicubic, small, 0);
}

export interface GroupScores {
  scores: FrameScore[];
  /** Empty unless a network shrank the frames. */
  fidelity: FrameScore[];
}

export async function scoreGroup(
  { source, small, restored }: Record<"source" | "small" | "restored", Group>,
  model: Model,
  border: number,
  context: Context,
): Promise<GroupScores> {
  return {
    scores: await context.backend.measure(source, restored, border),
    fidelity: shrinksWithNetwork(model.info) ? await fidelityOf(source, small, model, context) : [],
  };
}

/** The whole way for one model: shrinks, writes the file, restores from that file alone, and scores each frame. */
export async function evaluate<File extends MediaFile>(
  clip: Clip,
  method: Method,
  border: number,
  context: Context<File>,
): Promise<Measurement> {
  // Rate counts the video stream alone, so the audio need not be copied.
  const file = await writeSmallVideo({ ...clip, file: undefined }, method, context);
  return scoreFile(clip, file, method, border, context);
}

/** `file` is the clip's small video. */
export async function scoreFile<File extends MediaFile>(
  clip: Clip,
  file: File,
  { model, settings }: Method,
  border: number,
  context: Context<File>,
): Promise<Measurement> {
  const { backend, codec, signal, onProgress } = context;
  await using smallVideo = new SmallVideo(await codec.open(file, "the small video"), model);
  await using reader = new ClipReader(clip);
  const total = frameCount(clip.video.timing);
  const groups: GroupScores[] = [];
  for (const span of smallVideo.spans) {
    signal.throwIfAborted();
    onProgress({ task: "Restoring", done: span.start, total });
    using restored = await smallVideo.restore(span, context);
    using small = await smallVideo.read(span, context);
    using source = backend.upload(await reader.read(span), clip.video.format);
    groups.push(await scoreGroup({ source, small, restored }, model, border, context));
  }
  return {
    model: model.info,
    settings,
    border,
    scores: groups.flatMap((group) => group.scores),
    fidelity: groups.flatMap((group) => group.fidelity),
    packets: packetsByFrame(await codec.packets(file), model.info),
  };
}
