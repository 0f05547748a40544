import { type Backend, cut, type Group, type Network, type Plane } from "../backend.ts";
import { InputError } from "../errors.ts";
import { type Bytes, type Rect, sameSize, scaleSize } from "../video/frame.ts";
import { type Manifest, parseManifest } from "./manifest.ts";
import type { Conditions, Direction, Model } from "./model.ts";
import { drawNoise } from "./noise.ts";
import { runTiled } from "./tiling.ts";

/** Reads one of a package's files by name. */
export type PackageFiles = (name: string) => Promise<Bytes>;

const MAX_PACKAGE_BYTES = 1e9;

/** For a package or one of its files, before it is read. */
export function checkPackageSize(name: string, bytes: number): void {
  if (bytes > MAX_PACKAGE_BYTES) throw new InputError(`${name} is larger than 1 GB, the limit for a model package`);
}

/** The overlap for a network that sees the whole frame, in small pixels. */
const GUESSED_REACH = 32;

async function sha256(bytes: Bytes): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** What a graph takes beside the frames, for an area of the small video. */
function planesFor(manifest: Manifest, direction: Direction, frames: number, area: Rect, conditions: Conditions) {
  const { qp, seed, blur } = conditions;
  const { qpRange, blurRange, trainedFor, noiseChannels: channels } = manifest;
  const { width, height } = area;
  const planes: Plane[] = [];
  if (qpRange) {
    const inRange = Math.min(Math.max(qp ?? 0, qpRange[0]), qpRange[1]);
    planes.push({ width, height, channels: 1, values: qp === undefined && trainedFor === "both" ? 0 : inRange });
  }
  if (blurRange) planes.push({ width, height, channels: 1, values: blur ?? blurRange[0] });
  if (channels && direction === "up")
    planes.push({ width, height, channels, values: seed === undefined ? 0 : drawNoise(seed, frames * channels, area) });
  return planes;
}

/** Reads the manifest now, and the graphs when a backend first needs them. */
export async function openPackage(read: PackageFiles, where: string): Promise<Model> {
  const manifest = parseManifest(await read("model.json"), where);
  const { id, version, summary, score, spatialFactor, framesPerGroup, contextFrames, cell, qpRange } = manifest;
  const { job, blurRange, graphs, receptiveField, temporalFactor, trainedFor, parameters, macsPerPixel } = manifest;
  const ahead = temporalFactor > 1 ? 1 : 0;
  const hash = await sha256(new TextEncoder().encode((graphs.down?.sha256 ?? "") + graphs.up.sha256));
  const label = `${manifest.name} (${manifest.configuration})`;
  const loaded = new WeakMap<Backend, Record<Direction, Network | undefined>>();

  async function load(direction: Direction, backend: Backend): Promise<Network | undefined> {
    const graph = graphs[direction];
    if (!graph) return undefined;
    const onnx = await read(graph.file);
    if ((await sha256(onnx)) !== graph.sha256) {
      throw new InputError(`${graph.file} in ${where} is damaged: its SHA-256 is not the one in model.json`);
    }
    return backend.load(onnx);
  }

  async function networksOn(backend: Backend): Promise<Record<Direction, Network | undefined>> {
    const networks = loaded.get(backend) ?? { down: await load("down", backend), up: await load("up", backend) };
    loaded.set(backend, networks);
    return networks;
  }

  return {
    info: {
      ...{ id, version, hash, label, summary, score, spatialFactor, framesPerGroup, contextFrames, cell, qpRange },
      ...{ job, blurRange, trainedFor, parameters, macsPerPixel },
      changesSource: graphs.down !== undefined || job === "upscale",
      temporalFactor,
      seesWholeFrame: receptiveField === null,
      framesAhead: { down: ahead, up: ahead },
      fillsTo: trainedFor === "lossless" && job === "rescale" ? framesPerGroup / temporalFactor : 1,
      drawsSamples: manifest.noiseChannels > 0,
    },
    prepare: async (backend) => void (await networksOn(backend)),
    async run(direction, input, backend, signal, conditions = {}) {
      const graph = (await networksOn(backend))[direction];
      if (!graph && job === "rescale") return cut(backend, input, input);
      if (!graph) return backend.resample(input, scaleSize(input, 1 / spatialFactor), "bicubic", conditions.blur);
      const [from, to] = direction === "down" ? [spatialFactor, 1] : [1, spatialFactor];
      const outputFrames = direction === "down" ? framesPerGroup / temporalFactor : framesPerGroup;
      const runTile = async (tile: Group, corner = { x: 0, y: 0 }): Promise<Group> => {
        const area = { ...scaleSize(tile, 1 / from), x: corner.x / from, y: corner.y / from };
        const output = await graph.run(tile, signal, planesFor(manifest, direction, tile.count, area, conditions));
        if (output.count === outputFrames && sameSize(output, scaleSize(tile, to / from))) return output;
        output[Symbol.dispose]();
        const wanted = `${outputFrames} frames scaled by ${spatialFactor}`;
        throw new InputError(`${graphs[direction]?.file} in ${where} does not give ${wanted}, as model.json says`);
      };
      const reach = Math.ceil((receptiveField?.[direction] ?? GUESSED_REACH) / cell);
      const planes = planesFor(manifest, direction, input.count, { ...scaleSize(input, 1 / from), x: 0, y: 0 }, {});
      // Tiles that change the result must not depend on the device.
      const share = (receptiveField && graph.shareThatFits?.(input, planes)) ?? 1;
      const tiling = { reach, share, inputUnit: from * cell, outputUnit: to * cell, outputFrames };
      return runTiled(runTile, input, tiling, backend);
    },
  };
}
