import { type Backend, cut } from "../backend/backend.ts";
import { framesOf, type Group } from "../backend/group.ts";
import type { Network, SideInput } from "../backend/network.ts";
import { RescaleError } from "../support/errors.ts";
import { sha256 } from "../support/sha256.ts";
import { type Bytes, type Rect, sameSize, scaleSize } from "../video/frame.ts";
import { hashOf, type Manifest, parseManifest } from "./manifest.ts";
import { type Conditions, type Direction, type Model, type ModelInfo, NO_LOSS } from "./model.ts";
import { drawNoise } from "./noise.ts";
import { RecentFrames } from "./recent-frames.ts";
import { runTiled } from "./tiling.ts";
import { upscaleCorrector } from "./upscale-corrector.ts";

/** Reads one of a package's files by name. */
export type PackageFiles = (name: string) => Promise<Bytes>;

/** A package has a graph for each of these that it needs. */
type Stage = Direction | "refine";

const LIMITS = {
  package: { bytes: 1e9, words: "1 GB, the limit for a model package" },
  manifest: { bytes: 1e6, words: "1 MB, its limit" },
};

/** For a package or one of its files, before it is read or inflated. */
export function checkPackageSize(name: string, bytes: number): void {
  const limit = /(^|[/\\])model\.json$/.test(name) ? LIMITS.manifest : LIMITS.package;
  if (bytes > limit.bytes) throw new RescaleError("invalid-model", `${name} is larger than ${limit.words}`);
}

/** The overlap for a network that sees the whole frame, in small pixels. */
const GUESSED_REACH = 32;

/** What a graph takes beside the frames, for an area of the small video. */
function sideInputsFor(
  manifest: Manifest,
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

async function infoOf(manifest: Manifest): Promise<ModelInfo> {
  const { id, version, summary, score, temporalFactor, framesPerGroup, contextFrames, cell, graphs } = manifest;
  const { qpRange, blurRange, trainedFor, parameters, macsPerPixel } = manifest;
  const kind = manifest.job === "upscale" ? "upscaler" : "rescaler";
  const changesSource = graphs.down !== undefined || kind === "upscaler";
  const ahead = temporalFactor > 1 ? 1 : 0;
  return {
    id,
    version,
    summary,
    score,
    kind,
    temporalFactor,
    framesPerGroup,
    contextFrames,
    cell,
    changesSource,
    qpRange,
    blurRange,
    trainedFor,
    parameters,
    macsPerPixel,
    hash: await hashOf(manifest),
    title: manifest.configuration === "custom" ? manifest.name : `${manifest.name} (${manifest.configuration})`,
    scale: manifest.spatialFactor,
    channels: { down: changesSource ? "rgb" : "yuv", up: "rgb" },
    seesWholeFrame: manifest.receptiveField === null,
    framesAhead: { down: ahead, up: ahead },
    fillsTo: trainedFor === "lossless" && kind === "rescaler" ? framesPerGroup / temporalFactor : 1,
    drawsSamples: manifest.noiseChannels > 0,
    refines: graphs.refine !== undefined,
  };
}

/** Reads the manifest now, and the graphs when a backend first needs them. */
export async function openPackage(read: PackageFiles, where: string): Promise<Model> {
  const manifest = parseManifest(await read("model.json"), where);
  const info = await infoOf(manifest);
  const { graphs, receptiveField } = manifest;

  async function readGraph({ file, sha256: expected }: Manifest["graphs"]["up"]): Promise<Bytes> {
    const onnx = await read(file);
    if ((await sha256(onnx)) === expected) return onnx;
    throw new RescaleError("invalid-model", `${file} in ${where} is damaged: its SHA-256 is not the one in model.json`);
  }
  if (manifest.pixels === "yuv420-cells") return upscaleCorrector(manifest, info, readGraph);

  const { kind, scale, temporalFactor, framesPerGroup, cell } = info;
  const loaded = new WeakMap<Backend, Record<Stage, Network | undefined>>();

  async function load(stage: Stage, backend: Backend): Promise<Network | undefined> {
    const graph = graphs[stage];
    return graph && backend.load(await readGraph(graph), manifest.halfPrecision);
  }

  async function networksOn(backend: Backend): Promise<Record<Stage, Network | undefined>> {
    const networks = loaded.get(backend) ?? {
      down: await load("down", backend),
      up: await load("up", backend),
      refine: await load("refine", backend),
    };
    loaded.set(backend, networks);
    return networks;
  }

  async function runStage(
    stage: Stage,
    input: Group,
    backend: Backend,
    signal: AbortSignal,
    conditions: Conditions,
  ): Promise<Group> {
    const graph = (await networksOn(backend))[stage];
    if (!graph && kind === "rescaler") return cut(backend, input, input);
    if (!graph) return backend.resample(input, scaleSize(input, 1 / scale), "bicubic", conditions.blur);
    const from = stage === "up" ? 1 : scale;
    const to = stage === "down" ? 1 : scale;
    const outputFrames = stage === "down" ? framesPerGroup / temporalFactor : framesPerGroup;
    const runTile = async (tile: Group, corner = { x: 0, y: 0 }): Promise<Group> => {
      const area = { ...scaleSize(tile, 1 / from), x: corner.x / from, y: corner.y / from };
      const output = await graph.run(tile, signal, sideInputsFor(manifest, stage, tile.count, area, conditions));
      if (output.count === outputFrames && sameSize(output, scaleSize(tile, to / from))) return output;
      output[Symbol.dispose]();
      const wanted = `${outputFrames} frames scaled by ${stage === "refine" ? 1 : scale}`;
      throw new RescaleError(
        "invalid-model",
        `${graphs[stage]?.file} in ${where} does not give ${wanted}, as model.json says`,
      );
    };
    const reach = Math.ceil((receptiveField?.[stage] ?? GUESSED_REACH) / cell);
    const whole = { ...scaleSize(input, 1 / from), x: 0, y: 0 };
    const sideInputs = sideInputsFor(manifest, stage, input.count, whole, NO_LOSS);
    // Tiles that change the result must not depend on the device.
    const share = (receptiveField && graph.shareThatFits?.(input, sideInputs)) ?? 1;
    const tiling = { reach, share, inputUnit: from * cell, outputUnit: to * cell, outputFrames };
    return runTiled(runTile, input, tiling, backend);
  }

  return {
    info,
    prepare: async (backend) => void (await networksOn(backend)),
    async run(direction, input, backend, signal, conditions = NO_LOSS) {
      if (direction === "down" || !graphs.refine) return runStage(direction, input, backend, signal, conditions);
      await using fresh = new RecentFrames();
      const places = framesOf(input);
      const { frames = [...places.keys()], recent = fresh } = conditions.window ?? {};
      using restored = await recent.window(frames, backend, async (place) => {
        using small = backend.gather([places[place]]);
        return await runStage("up", small, backend, signal, conditions);
      });
      return await runStage("refine", restored, backend, signal, conditions);
    },
  };
}
