// From model packages to what the player's script holds of them. It runs in the build, and imports core by path for
// that reason: Vite bundles such imports into its configuration.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hashOf, type Manifest, parseManifest } from "../../../core/src/model/manifest.ts";
import { readOnnx } from "../../../core/src/model/onnx.ts";
import { messageOf } from "../../../core/src/support/errors.ts";
import { type PackedWeights, packWeights } from "../packed-weights.ts";
import type { KernelProgram } from "../program.ts";
import { assignBuffers } from "./buffers.ts";
import { fuse } from "./fuse.ts";
import { WeightTable } from "./weight-table.ts";

export interface PlayerModel {
  id: string;
  version: number;
  hash: string;
}

/** The network for the scales from the previous range's up to this one. */
export interface ScaleRange extends KernelProgram {
  upTo: number;
  weights: PackedWeights;
  /** How many of the weights a tag may change. */
  adaptable: number;
}

export interface PlayerPackage {
  model: PlayerModel;
  ranges: ScaleRange[];
}

function rangeOf(file: string, upTo: number, { adaptation }: Manifest): ScaleRange {
  try {
    const graph = readOnnx(readFileSync(file));
    const table = new WeightTable(graph, adaptation?.tensors ?? []);
    const program = assignBuffers(fuse(graph, table));
    return { ...program, upTo, weights: packWeights(table.weights), adaptable: table.adaptable };
  } catch (error) {
    throw new Error(`the player cannot run ${file}: ${messageOf(error)}`);
  }
}

/** Every package in `folder` that works on cells, the highest version first. */
export async function readPlayerPackages(folder: string): Promise<PlayerPackage[]> {
  const packages: PlayerPackage[] = [];
  for (const name of readdirSync(folder)) {
    const manifestFile = join(folder, name, "model.json");
    if (!existsSync(manifestFile)) continue;
    const manifest = parseManifest(readFileSync(manifestFile), name);
    if (manifest.pixels !== "yuv420-cells" || manifest.graphs.up.light) continue;
    const { id, version, graphs, maxScale = 1 } = manifest;
    const files = [...graphs.ranges, { ...graphs.up, upTo: maxScale }];
    packages.push({
      model: { id, version, hash: await hashOf(manifest) },
      ranges: files.map(({ file, upTo }) => rangeOf(join(folder, name, file), upTo, manifest)),
    });
  }
  return packages.sort((first, second) => second.model.version - first.model.version);
}
