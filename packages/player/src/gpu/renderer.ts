// From a small frame's planes to the restored picture: Lanczos in two dispatches, the network in six, and one draw.

import { yuvToRgb } from "@rescale/core/file/video/colour";
import { filterTaps } from "@rescale/core/file/video/filters";
import type { Size } from "@rescale/core/file/video/frame";
import type { Plan } from "../plan.ts";
import cellsCode from "./cells.wgsl?raw";
import { bind, compile, type Dispatch, encode, inFloats } from "./kernel.ts";
import type { Look } from "./look.ts";
import { FEATURE_BYTES, layersOf } from "./network.ts";
import { HEADER_BYTES, planeBytes, strideOf } from "./planes.ts";
import presentCode from "./present.wgsl?raw";
import rowsCode from "./rows.wgsl?raw";
import transferCode from "./transfer.wgsl?raw";

const LANCZOS_TAPS = 6;
const LOOK_BYTES = 64;

const cellsOf = ({ width, height }: Size): Size => ({ width: Math.ceil(width / 2), height: Math.ceil(height / 2) });

/** What every kernel's code starts with. */
export function constantsOf({ coded, size }: Plan): string {
  const vector = ({ width, height }: Size): string => `vec2i(${width}, ${height})`;
  return `
    const CODED = ${vector(coded)};
    const SIZE = ${vector(size)};
    const CELLS = ${vector(cellsOf(size))};
    const WORDS = ${strideOf(coded) / 4}u;
    const TAPS = ${LANCZOS_TAPS}u;
    struct Tap { position: u32, weight: f32 }
    ${transferCode}`;
}

/** Luma's, and then chroma's, which is left-sited. */
function tapsAlong(side: keyof Size, { coded, size, ratio }: Plan): Uint32Array<ArrayBuffer> {
  const tables = [
    filterTaps("lanczos", coded[side], size[side], 0, { ratio: ratio[side], site: 0.5 }),
    filterTaps("lanczos", cellsOf(coded)[side], cellsOf(size)[side], 0, {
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

function bufferBytes({
  coded,
  size,
}: Pick<Plan, "coded" | "size">): Record<"planes" | "rows" | "cells" | "features", number> {
  const { width, height } = cellsOf(size);
  return {
    planes: HEADER_BYTES + planeBytes(coded),
    rows: 4 * strideOf(coded) * (size.height + height),
    cells: 8 * width * height,
    features: FEATURE_BYTES * (width + 2) * (height + 2),
  };
}

/** What the kernels read and write for one frame, if a cache serves only neighbouring pixels. */
export function bytesMoved(plan: Pick<Plan, "coded" | "size">): number {
  const { planes, rows, cells, features } = bufferBytes(plan);
  return 2 * planes + 2 * rows + 5 * cells + 12 * features + 4 * plan.size.width * plan.size.height;
}

export interface Renderer {
  /** The input, as `planes.ts` lays it out. */
  planes: GPUBuffer;
  render(encoder: GPUCommandEncoder, target: GPUTexture, look?: Look): void;
  destroy(): void;
}

export async function createRenderer(device: GPUDevice, plan: Plan, format: GPUTextureFormat): Promise<Renderer> {
  const constants = constantsOf(plan);
  const layers = layersOf(plan.weights);
  const module = device.createShaderModule({ code: constants + presentCode });
  const [present, toRows, toCells, ...network] = await Promise.all([
    device.createRenderPipelineAsync({
      layout: "auto",
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    }),
    ...[rowsCode, cellsCode, ...layers.map(({ code }) => code)].map((code) => compile(device, constants + code)),
  ]);

  const allocate = (size: number): GPUBuffer =>
    device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC });
  function upload(values: Uint32Array<ArrayBuffer>): GPUBuffer {
    const buffer = allocate(values.byteLength);
    device.queue.writeBuffer(buffer, 0, values);
    return buffer;
  }
  const bytes = bufferBytes(plan);
  const buffers = {
    planes: allocate(bytes.planes),
    rows: allocate(bytes.rows),
    cells: allocate(bytes.cells),
    features: allocate(bytes.features),
    inner: allocate(bytes.features),
    down: upload(tapsAlong("height", plan)),
    across: upload(tapsAlong("width", plan)),
    look: device.createBuffer({ size: LOOK_BYTES, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST }),
  };
  const cells = cellsOf(plan.size);
  const dispatchOf = (pipeline: GPUComputePipeline, names: (keyof typeof buffers)[], threads = cells): Dispatch => ({
    pipeline,
    threads,
    group: bind(
      device,
      pipeline,
      names.map((name) => ({ buffer: buffers[name] })),
    ),
  });
  const dispatches = [
    dispatchOf(toRows, ["rows", "planes", "down"], {
      width: strideOf(plan.coded) / 4,
      height: plan.size.height + cells.height,
    }),
    dispatchOf(toCells, ["cells", "rows", "across"]),
    ...network.map((pipeline, index) => dispatchOf(pipeline, layers[index].buffers)),
  ];
  const presented = bind(device, present, [{ buffer: buffers.cells }, { buffer: buffers.look }]);

  return {
    planes: buffers.planes,
    render(encoder, target, look = plan.coding) {
      const toRgb = inFloats(yuvToRgb(look)).flat();
      device.queue.writeBuffer(buffers.look, 0, Float32Array.of(...toRgb, look.appleGamma ? 1 : 0));
      encode(encoder, dispatches);
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view: target.createView(), loadOp: "clear", storeOp: "store" }],
      });
      pass.setPipeline(present);
      pass.setBindGroup(0, presented);
      pass.draw(3);
      pass.end();
    },
    destroy() {
      for (const buffer of Object.values(buffers)) buffer.destroy();
    },
  };
}
