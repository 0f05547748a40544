// A network on the GPU: its tensors, and the dispatches of each exit that the GPU has room for.

import { LUMA_LEVELS, type WeightChange } from "@rescale/core/file/model/weight-change";
import type { Size } from "@rescale/core/file/video/frame";
import type { Exit } from "../../index.d.ts";
import { CELLS_BUFFER, exitsOf, type Layer, type PlayerNetwork, withChange } from "../program.ts";
import { Obstacle } from "../reasons.ts";
import { allocate, bind, compile, type KernelCall } from "./kernel.ts";
import { layerWeights, matricesIn, shapeOf } from "./layer-weights.ts";
import { bindingsOf, bufferBytesOf, layerKernel } from "./network.ts";

export interface LoadedExit {
  name: Exit;
  /** In proportion to its multiply-adds. */
  work: number;
  dispatches: KernelCall[];
}

export interface LoadedNetwork {
  cells: GPUBuffer;
  /** For the kernel that writes the cells: a float for each level. */
  lumaOffsets: GPUBuffer;
  /** The lightest first. */
  exits: LoadedExit[];
  /** Puts in place the weights for the frame at this media time. They may be those of another network with its layers. */
  seek(own: PlayerNetwork, seconds: number): void;
  destroy(): void;
}

/** Undefined if they exceed the GPU's limits or its memory. */
async function allocateIfRoom(device: GPUDevice, sizes: number[]): Promise<GPUBuffer[] | undefined> {
  const { maxBufferSize, maxStorageBufferBindingSize } = device.limits;
  if (Math.max(...sizes) > Math.min(maxBufferSize, maxStorageBufferBindingSize)) return undefined;
  device.pushErrorScope("out-of-memory");
  const buffers = sizes.map((size) => allocate(device, size));
  if (!(await device.popErrorScope())) return buffers;
  for (const buffer of buffers) buffer.destroy();
  return undefined;
}

/** `constants` is what every kernel's code starts with. */
export async function loadNetwork(
  device: GPUDevice,
  network: PlayerNetwork,
  cellCount: Size,
  constants: string,
): Promise<LoadedNetwork> {
  const sizes = bufferBytesOf(network, cellCount);
  const tensors: GPUBuffer[] = [];
  const uniforms = new Map<Layer, GPUBuffer>();
  const lumaOffsets = allocate(device, 4 * LUMA_LEVELS);
  function putOffsets(offsets: Int8Array = new Int8Array(LUMA_LEVELS)): void {
    device.queue.writeBuffer(lumaOffsets, 0, Float32Array.from(offsets));
  }
  putOffsets(network.lumaOffsets);
  function destroy(): void {
    for (const buffer of [lumaOffsets, ...tensors, ...uniforms.values()]) buffer.destroy();
  }

  async function prepare(layer: Layer): Promise<KernelCall> {
    const buffers = bindingsOf(layer).map((buffer) => tensors[buffer]);
    if (network.changeAt) {
      const size = layerWeights(layer, network, network.weights).byteLength;
      const uniform = device.createBuffer({ size, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
      uniforms.set(layer, uniform);
      buffers.push(uniform);
    }
    const code = layerKernel(layer, network, network.changeAt ? undefined : network.weights);
    const pipeline = await compile(device, constants + code);
    const resources = buffers.map((buffer) => ({ buffer }));
    return { pipeline, threads: cellCount, group: bind(device, pipeline, resources) };
  }

  async function loadExits(): Promise<LoadedExit[]> {
    const fitting = [];
    for (const exit of exitsOf(network)) {
      const needed = 1 + Math.max(...exit.layers.flatMap(bindingsOf));
      const more = await allocateIfRoom(device, sizes.slice(tensors.length, needed));
      if (!more) break;
      tensors.push(...more);
      fitting.push(exit);
    }
    if (fitting.length === 0) throw new Obstacle("gpu-error", "the frame is too large for its memory");
    const distinct = new Set(fitting.flatMap(({ layers }) => layers));
    const calls = new Map(await Promise.all([...distinct].map(async (own) => [own, await prepare(own)] as const)));
    return fitting.map(({ name, layers }) => ({
      name,
      work: layers.reduce((sum, layer) => sum + matricesIn(shapeOf(layer, network)), 0),
      dispatches: layers.flatMap((layer) => calls.get(layer) ?? []),
    }));
  }

  let inPlace: { own: PlayerNetwork; change?: WeightChange } | undefined;
  function seek(own: PlayerNetwork, seconds: number): void {
    const change = own.changeAt?.(seconds);
    if (!own.changeAt || (own === inPlace?.own && change === inPlace.change)) return;
    inPlace = { own, change };
    putOffsets(change?.lumaOffsets);
    const weights = change ? withChange(own.weights, change) : own.weights;
    for (const [layer, uniform] of uniforms)
      device.queue.writeBuffer(uniform, 0, layerWeights(layer, network, weights));
  }

  try {
    const exits = await loadExits();
    return { cells: tensors[CELLS_BUFFER], lumaOffsets, exits, seek, destroy };
  } catch (error) {
    destroy();
    throw error;
  }
}
