// The halves that a package's RGB graphs make.

import type { Backend } from "../backend/backend.ts";
import { framesOf, type Group } from "../backend/group.ts";
import type { SideInput } from "../backend/network.ts";
import { RescaleError } from "../support/errors.ts";
import { type Rect, sameSize, scaleSize } from "../video/frame.ts";
import {
  type Conditions,
  type Device,
  type Direction,
  type HalfInfo,
  NO_LOSS,
  type Reduction,
  type Restorer,
  type RestorerInfo,
  type Shrinker,
} from "./half.ts";
import { type GroupWork, inGroups } from "./in-groups.ts";
import { LazyNetwork } from "./lazy-network.ts";
import type { AnyManifest, GraphFile, GraphReader, Manifest } from "./manifest.ts";
import { drawNoise } from "./noise.ts";
import { RecentFrames } from "./recent-frames.ts";
import { runTiled } from "./tiling.ts";

interface Package {
  manifest: AnyManifest;
  readGraph: GraphReader;
  /** For messages. */
  where: string;
}

/** A package has a graph for each of these that it needs. */
type Stage = Direction | "refine";

/** The overlap for a network that sees the whole frame, in small pixels. */
const GUESSED_REACH = 32;

/** What a graph takes beside the frames, for an area of the small video. */
function sideInputsFor(
  manifest: AnyManifest,
  stage: Stage,
  frames: number,
  area: Rect,
  conditions: Conditions,
): SideInput[] {
  if (stage === "refine") return [];
  const { qp, seed, blur } = conditions;
  const { qpRange, blurRange, trainedFor, noiseChannels: channels } = manifest;
  const size = { width: area.width, height: area.height };
  const inputs: SideInput[] = [];
  if (qpRange) {
    const forLossless = trainedFor === "both" ? 0 : qpRange[0];
    const values = qp === "lossless" ? forLossless : Math.min(Math.max(qp, qpRange[0]), qpRange[1]);
    inputs.push({ name: "qp", ...size, channels: 1, values });
  }
  if (blurRange) inputs.push({ name: "blur", ...size, channels: 1, values: blur ?? blurRange[0] });
  if (channels && stage === "up") {
    const values = seed === undefined ? 0 : drawNoise(seed, frames * channels, area);
    inputs.push({ name: "noise", ...size, channels, values });
  }
  return inputs;
}

/** One graph, run in tiles. */
class TiledGraph {
  readonly #network: LazyNetwork;

  constructor(
    private readonly source: Package,
    private readonly stage: Stage,
    private readonly graph: GraphFile,
  ) {
    const { manifest, readGraph } = source;
    this.#network = new LazyNetwork(async (backend) => backend.load(await readGraph(graph), manifest.halfPrecision));
  }

  async prepare(backend: Backend): Promise<void> {
    await this.#network.on(backend);
  }

  async run(input: Group, conditions: Conditions, { backend, signal }: Device): Promise<Group> {
    const { stage } = this;
    const { manifest, where } = this.source;
    const { spatialFactor: scale, temporalFactor, framesPerGroup, cell, receptiveField } = manifest;
    const network = await this.#network.on(backend);
    const from = stage === "up" ? 1 : scale;
    const to = stage === "down" ? 1 : scale;
    const outputFrames = stage === "down" ? framesPerGroup / temporalFactor : framesPerGroup;
    const runTile = async (tile: Group, corner = { x: 0, y: 0 }): Promise<Group> => {
      const area = { ...scaleSize(tile, 1 / from), x: corner.x / from, y: corner.y / from };
      const output = await network.run(tile, signal, sideInputsFor(manifest, stage, tile.count, area, conditions));
      if (output.count === outputFrames && sameSize(output, scaleSize(tile, to / from))) return output;
      output[Symbol.dispose]();
      const wanted = `${outputFrames} frames scaled by ${stage === "refine" ? 1 : scale}`;
      throw new RescaleError(
        "invalid-model",
        `${this.graph.file} in ${where} must give ${wanted}, and does not for ${tile.width}×${tile.height} pixels`,
      );
    };
    const tile = this.graph.tile && scaleSize(this.graph.tile, 1 / from / cell);
    const guess = Math.min(GUESSED_REACH, tile ? (cell * Math.min(tile.width, tile.height)) / 4 : GUESSED_REACH);
    const reach = Math.ceil((receptiveField?.[stage] ?? guess) / cell);
    const whole = { ...scaleSize(input, 1 / from), x: 0, y: 0 };
    const sideInputs = sideInputsFor(manifest, stage, input.count, whole, NO_LOSS);
    // Tiles that change the result must not depend on the device.
    const share = (receptiveField && !tile ? network.shareThatFits?.(input, sideInputs) : undefined) ?? 1;
    const tiling = { reach, share, inputUnit: from * cell, outputUnit: to * cell, outputFrames, tile };
    return runTiled(runTile, input, tiling, backend);
  }
}

const reductionOf = ({ spatialFactor: scale, temporalFactor }: AnyManifest): Reduction => ({ scale, temporalFactor });

function needsOf(manifest: AnyManifest, direction: Direction): HalfInfo {
  const context = direction === "up" ? manifest.contextFrames : 0;
  // A dropped frame at a group's end lies before the next group's first.
  const ahead = manifest.temporalFactor > 1 ? 1 : 0;
  return {
    group: manifest.framesPerGroup,
    neighbours: { before: context, after: context + ahead },
    channels: "rgb",
    cell: manifest.cell,
    macsPerPixel: manifest.macsPerPixel[direction],
    network: {
      seesWholeFrame: manifest.receptiveField === null,
      refines: direction === "up" && manifest.graphs.refine !== undefined,
    },
    takes: { qp: manifest.qpRange ?? undefined },
  };
}

export function networkShrinker(source: Package, graph: GraphFile, fillsTo: number): Shrinker {
  const info = { ...needsOf(source.manifest, "down"), fillsTo };
  const down = new TiledGraph(source, "down", graph);
  const work: GroupWork = (input, _size, conditions, device) => down.run(input, conditions, device);
  return {
    info,
    prepare: (backend) => down.prepare(backend),
    run: inGroups("down", reductionOf(source.manifest), info, work),
  };
}

export function networkRestorer(source: Package & { manifest: Manifest }): Restorer {
  const { graphs, job, blurRange, noiseChannels, temporalFactor } = source.manifest;
  const needs = needsOf(source.manifest, "up");
  const info: RestorerInfo = {
    ...needs,
    takes: {
      ...needs.takes,
      blur: blurRange ?? undefined,
      seed: noiseChannels > 0,
      cuts: temporalFactor > 1,
      anyVideo: job === "upscale",
    },
  };
  const up = new TiledGraph(source, "up", graphs.up);
  const refine = graphs.refine && new TiledGraph(source, "refine", graphs.refine);

  const work: GroupWork = async (input, _size, conditions, device) => {
    if (!refine) return up.run(input, conditions, device);
    await using fresh = new RecentFrames();
    const places = framesOf(input);
    const { frames = [...places.keys()], recent = fresh } = conditions.window ?? {};
    using restored = await recent.window(frames, device.backend, async (place) => {
      using small = device.backend.gather([places[place]]);
      return await up.run(small, conditions, device);
    });
    return await refine.run(restored, conditions, device);
  };
  return {
    info,
    async prepare(backend) {
      await up.prepare(backend);
      await refine?.prepare(backend);
    },
    run: inGroups("up", reductionOf(source.manifest), info, work),
  };
}
