import { dataFilesOf } from "../import/external-data.ts";
import { RescaleError } from "../support/errors.ts";
import { sha256 } from "../support/sha256.ts";
import type { Bytes } from "../video/frame.ts";
import { correctingRestorers } from "./corrector.ts";
import { filterRestorer, filterShrinker, keepingShrinker, upscalersShrinker } from "./filters.ts";
import type { Restorer, Shrinker } from "./half.ts";
import { type AnyManifest, type GraphReader, hashOf, parseManifest } from "./manifest.ts";
import { type Model, type ModelCard, pair } from "./model.ts";
import { networkRestorer, networkShrinker } from "./network-halves.ts";

/** Reads one of a package's files by name. */
export type PackageFiles = (name: string) => Promise<Bytes>;

const LIMITS = {
  package: { bytes: 1e9, words: "1 GB, the limit for a model package" },
  manifest: { bytes: 1e6, words: "1 MB, its limit" },
};

/** For a package or one of its files, before it is read or inflated. */
export function checkPackageSize(name: string, bytes: number): void {
  const limit = /(^|[/\\])model\.json$/.test(name) ? LIMITS.manifest : LIMITS.package;
  if (bytes > limit.bytes) throw new RescaleError("invalid-model", `${name} is larger than ${limit.words}`);
}

async function cardOf(manifest: AnyManifest): Promise<ModelCard> {
  const { id, version, name, configuration, summary, score, temporalFactor, trainedFor, parameters } = manifest;
  return {
    id,
    version,
    hash: await hashOf(manifest),
    title: configuration === "custom" ? name : `${name} (${configuration})`,
    summary,
    score,
    scale: manifest.spatialFactor,
    temporalFactor,
    trainedFor,
    parameters,
  };
}

/** A package without a `down` graph gets the plain shrinker that its restorer was trained behind. */
function shrinkerOf(manifest: AnyManifest, readGraph: GraphReader, where: string): Shrinker {
  const { job, graphs, spatialFactor, temporalFactor, framesPerGroup, trainedFor, macsPerPixel } = manifest;
  if (job === "upscale") return upscalersShrinker(spatialFactor, macsPerPixel.down);
  const fillsTo = trainedFor === "lossless" ? framesPerGroup / temporalFactor : 1;
  if (!graphs.down) return keepingShrinker(1, { fillsTo });
  return networkShrinker({ manifest, readGraph, where }, graphs.down, fillsTo);
}

/** For a package without an `up` graph. It pads the small video as the shrinker needs. */
function standInFor({ spatialFactor, cell }: AnyManifest): Restorer {
  return filterRestorer("bicubic", spatialFactor, { cell, macsPerPixel: 0, isStandIn: true });
}

/** Reads the manifest now, and the graphs when a backend first needs them. */
export async function openPackage(read: PackageFiles, where: string): Promise<Model> {
  const manifest = parseManifest(await read("model.json"), `model.json in ${where}`);
  const card = await cardOf(manifest);

  const readGraph: GraphReader = async ({ file, sha256: expected }) => {
    const onnx = await read(file);
    const name = `${file} in ${where}`;
    if ((await sha256(onnx)) !== expected)
      throw new RescaleError("invalid-model", `${name} is damaged: its SHA-256 is not the one in model.json`);
    // onnxruntime would look for them in the working folder, and no hash would cover them.
    if (dataFilesOf({ name, onnx }).length > 0)
      throw new RescaleError("invalid-model", `${name} has weights in other files, and must hold them all itself`);
    return onnx;
  };
  if (manifest.job === "shrink") return pair(card, shrinkerOf(manifest, readGraph, where), standInFor(manifest));
  if (manifest.pixels === "rgb")
    return pair(card, shrinkerOf(manifest, readGraph, where), networkRestorer({ manifest, readGraph, where }));

  const { maxScale, macsPerPixel } = manifest;
  const restorerAt = correctingRestorers(manifest, readGraph);
  function atScale(scale: number): Model {
    const shrinker = filterShrinker("lanczos", scale, { macsPerPixel: macsPerPixel.down });
    const model = pair({ ...card, scale, maxScale }, shrinker, restorerAt(scale));
    return maxScale === undefined ? model : { ...model, atScale };
  }
  return atScale(card.scale);
}
