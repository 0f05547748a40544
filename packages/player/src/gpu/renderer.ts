// From a small frame's planes to the restored picture: Lanczos in two dispatches, one for each layer, and one draw.

import { cellsAcross } from "@rescale/core/file/video/cells";
import { yuvToRgb } from "@rescale/core/file/video/colour";
import { filterTaps } from "@rescale/core/file/video/filters";
import type { Size } from "@rescale/core/file/video/frame";
import type { RestorePlan } from "../plan.ts";
import { CELLS_BUFFER } from "../program.ts";
import cellsCode from "./cells.wgsl?raw";
import { type LoadedExit, type LoadedNetwork, loadNetwork } from "./exits.ts";
import { allocate, bind, compile, encode, inFloats, type KernelCall } from "./kernel.ts";
import type { Look } from "./look.ts";
import { bufferBytesOf } from "./network.ts";
import { HEADER_BYTES, planeBytes, strideOf } from "./planes.ts";
import presentCode from "./present.wgsl?raw";
import rowsCode from "./rows.wgsl?raw";
import transferCode from "./transfer.wgsl?raw";

const LANCZOS_TAPS = 6;
const LOOK_BYTES = 64;

/** What every kernel's code starts with. */
export function constantsOf({ coded, size }: RestorePlan): string {
  const vector = ({ width, height }: Size): string => `vec2i(${width}, ${height})`;
  return `
    const CODED = ${vector(coded)};
    const SIZE = ${vector(size)};
    const CELLS = ${vector(cellsAcross(size))};
    const WORDS = ${strideOf(coded) / 4}u;
    const TAPS = ${LANCZOS_TAPS}u;
    struct Tap { position: u32, weight: f32 }
    ${transferCode}`;
}

/** Luma's, and then chroma's, which is left-sited. */
function tapsAlong(side: keyof Size, { coded, size, ratio }: RestorePlan): Uint32Array<ArrayBuffer> {
  const tables = [
    filterTaps("lanczos", coded[side], size[side], 0, { ratio: ratio[side], site: 0.5 }),
    filterTaps("lanczos", cellsAcross(coded)[side], cellsAcross(size)[side], 0, {
      ratio: ratio[side],
      site: side === "width" ? 0.25 : 0.5,
    }),
  ];
  return Uint32Array.from(
    tables.flatMap(({ positions, weights }) =>
      [...new Uint32Array(weights.buffer)].flatMap((bits, tap) => [positions[tap], bits]),
    ),
  );
}

/** Of the small frame's planes, and of what Lanczos gives when it has filtered them down the columns. */
function scalingBytes({ coded, size }: RestorePlan): { planes: number; rows: number } {
  return {
    planes: HEADER_BYTES + planeBytes(coded),
    rows: 4 * strideOf(coded) * (size.height + cellsAcross(size).height),
  };
}

/** What the kernels read and write for one frame at the full exit, if a cache serves only neighbouring pixels. */
export function bytesMoved(plan: RestorePlan): number {
  const { network, size } = plan;
  const { planes, rows } = scalingBytes(plan);
  const bytes = bufferBytesOf(network, cellsAcross(size));
  let moved = 2 * (planes + rows + bytes[CELLS_BUFFER]) + 4 * size.width * size.height;
  for (const { input, residual, output } of network.layers)
    moved += bytes[input.buffer] + (residual ? bytes[residual.buffer] : 0) + bytes[output];
  return moved;
}

export interface RenderOptions {
  /** By default, the plan's coding. */
  look?: Look;
  /** An index into `exits`. By default, the last. */
  depth?: number;
  /** The frame's media time, which chooses its set of weights. */
  seconds?: number;
}

export interface Renderer {
  /** The input, as `planes.ts` lays it out. */
  planes: GPUBuffer;
  /** Those that the GPU has room for, the lightest first. */
  exits: Pick<LoadedExit, "name" | "work">[];
  render(encoder: GPUCommandEncoder, target: GPUTexture, options?: RenderOptions): void;
  destroy(): void;
}

export function loadNetworkFor(device: GPUDevice, plan: RestorePlan): Promise<LoadedNetwork> {
  return loadNetwork(device, plan.network, cellsAcross(plan.size), constantsOf(plan));
}

/** A `shared` network was loaded for another plan with the same layers and the same restored size. */
export async function createRenderer(
  device: GPUDevice,
  plan: RestorePlan,
  format: GPUTextureFormat,
  shared?: LoadedNetwork,
): Promise<Renderer> {
  const constants = constantsOf(plan);
  const cellCount = cellsAcross(plan.size);
  const module = device.createShaderModule({ code: constants + presentCode });
  const [present, toRows, toCells] = await Promise.all([
    device.createRenderPipelineAsync({
      layout: "auto",
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    }),
    ...[rowsCode, cellsCode].map((code) => compile(device, constants + code)),
  ]);
  const network = shared ?? (await loadNetworkFor(device, plan));
  const { cells, lumaOffsets, exits } = network;

  function upload(values: Uint32Array<ArrayBuffer>): GPUBuffer {
    const buffer = allocate(device, values.byteLength);
    device.queue.writeBuffer(buffer, 0, values);
    return buffer;
  }
  const bytes = scalingBytes(plan);
  const planes = allocate(device, bytes.planes);
  const rows = allocate(device, bytes.rows);
  const down = upload(tapsAlong("height", plan));
  const across = upload(tapsAlong("width", plan));
  const lookBuffer = device.createBuffer({ size: LOOK_BYTES, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  function dispatchOf(pipeline: GPUComputePipeline, buffers: GPUBuffer[], threads = cellCount): KernelCall {
    const resources = buffers.map((buffer) => ({ buffer }));
    return { pipeline, threads, group: bind(device, pipeline, resources) };
  }
  const rowThreads = { width: strideOf(plan.coded) / 4, height: plan.size.height + cellCount.height };
  const scaling = [
    dispatchOf(toRows, [rows, planes, down], rowThreads),
    dispatchOf(toCells, [cells, rows, across, lumaOffsets]),
  ];
  const presented = bind(device, present, [{ buffer: cells }, { buffer: lookBuffer }]);

  return {
    planes,
    exits,
    render(encoder, target, options = {}) {
      const { depth = exits.length - 1, seconds = 0 } = options;
      const look: Look = options.look ?? plan.coding;
      network.seek(plan.network, seconds);
      const toRgb = inFloats(yuvToRgb({ ...look, depth: 8 })).flat();
      device.queue.writeBuffer(lookBuffer, 0, Float32Array.of(...toRgb, look.appleGamma ? 1 : 0));
      encode(encoder, [...scaling, ...exits[depth].dispatches]);
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view: target.createView(), loadOp: "clear", storeOp: "store" }],
      });
      pass.setPipeline(present);
      pass.setBindGroup(0, presented);
      pass.draw(3);
      pass.end();
    },
    destroy() {
      for (const owned of [planes, rows, down, across, lookBuffer]) owned.destroy();
      if (!shared) network.destroy();
    },
  };
}
