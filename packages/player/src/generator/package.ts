// From model packages to what the player's script holds of them. It runs in the build, and imports core by path for
// that reason: Vite bundles such imports into its configuration.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { WeightPlace } from "../../../core/src/model/graph-weights.ts";
import { hashOf, type Manifest, parseManifest } from "../../../core/src/model/manifest.ts";
import { readOnnx } from "../../../core/src/model/onnx.ts";
import { messageOf } from "../../../core/src/support/errors.ts";
import { type PackedWeights, toDigits } from "../packed-weights.ts";
import type { KernelProgram, WeightTensor } from "../program.ts";
import { assignBuffers } from "./buffers.ts";
import { fuse } from "./fuse.ts";
import { type Span, WeightPool } from "./weight-pool.ts";
import { WeightTable } from "./weight-table.ts";

export interface PlayerModel {
  id: string;
  version: number;
  hash: string;
}

/** The network for the scales from the previous range's up to this one. */
export interface ScaleRange extends KernelProgram {
  upTo: number;
  /** Its weights, as parts of the model's. */
  tensors: Span[];
  /** How many of the weights a tag may change. */
  adaptable: number;
}

export interface ShippedNetworks {
  weights: PackedWeights;
  ranges: ScaleRange[];
}

export interface PlayerPackage extends ShippedNetworks {
  model: PlayerModel;
}

interface FusedGraph {
  program: KernelProgram;
  table: WeightTable;
}

function fuseFile(file: string, places: WeightPlace[] = []): FusedGraph {
  try {
    const graph = readOnnx(readFileSync(file));
    const table = new WeightTable(graph, places);
    return { program: fuse(graph, table), table };
  } catch (error) {
    throw new Error(`the player cannot run ${file}: ${messageOf(error)}`);
  }
}

/** With their weights in place of where those lie, so that layers of two graphs can be compared. */
function spelledLayers({ program, table }: FusedGraph): unknown[] {
  const valuesOf = (tensor?: WeightTensor): Float32Array | undefined => tensor && table.valuesOf(tensor);
  return program.layers.map((layer) => ({
    ...layer,
    weights: valuesOf(layer.weights),
    biases: valuesOf(layer.biases),
  }));
}

/** The player runs the light exit with the full one's layers and weights. */
function countLightLayers(file: string, full: FusedGraph): number {
  const light = spelledLayers(fuseFile(file));
  if (!isDeepStrictEqual(light, spelledLayers(full).slice(0, light.length)))
    throw new Error(`the player cannot run ${file}: its layers are not the first of the full exit's`);
  return light.length;
}

function networksIn(folder: string, { graphs, adaptation, maxScale = 1 }: Manifest): ShippedNetworks {
  const pool = new WeightPool();
  const ranges = [...graphs.ranges, { ...graphs.up, upTo: maxScale }].map(({ file, light, upTo }) => {
    const full = fuseFile(join(folder, file), adaptation?.tensors);
    return {
      ...assignBuffers(full.program),
      lightLayers: light && countLightLayers(join(folder, light.file), full),
      upTo,
      tensors: full.table.tensors.map((tensor) => pool.add(tensor)),
      adaptable: full.table.adaptable,
    };
  });
  return { weights: toDigits(pool.weights), ranges };
}

/** Every package in `folder` that works on cells, the highest version first. */
export async function readPlayerPackages(folder: string): Promise<PlayerPackage[]> {
  const packages: PlayerPackage[] = [];
  for (const name of readdirSync(folder)) {
    const manifestFile = join(folder, name, "model.json");
    if (!existsSync(manifestFile)) continue;
    const manifest = parseManifest(readFileSync(manifestFile), `model.json in ${name}`);
    if (manifest.pixels !== "yuv420-cells") continue;
    const model = { id: manifest.id, version: manifest.version, hash: await hashOf(manifest) };
    packages.push({ model, ...networksIn(join(folder, name), manifest) });
  }
  return packages.sort((first, second) => second.model.version - first.model.version);
}
