// A convolution with all that follows it: bias, activation, and the gate, residual sum or coupling update. The code is
// written out for each shape of tile, since compilers keep an array that a loop indexes in memory, not in registers.

import type { Size } from "@rescale/core/video";
import { WORKGROUP_SIDE } from "../../kernels/index.ts";
import type { Window, Windows } from "../steps.ts";
import { CONV_ENDS, type Kernel, kernelOf } from "./index.ts";

/** What one thread computes. Each weight that it loads serves every pixel, and each input every plane. */
export interface ConvTile {
  /** Of one row. */
  pixels: number;
  planes: number;
  /** What threads load together: the inputs, into workgroup memory, or the weights, across a subgroup. */
  shares?: "inputs" | "weights";
  /** Some devices read a texture much faster than a buffer. */
  weightsIn: "buffer" | "texture";
  /** Wide 3×3 layers go through Winograd's transform. */
  winograd?: boolean;
  /** Tensors are stored in f16, which is too coarse for Winograd's terms. */
  half?: boolean;
}

export const bytesPerValue = ({ half }: ConvTile): number => (half ? 2 : 4);

/** In texels, four to a matrix. */
export const WEIGHT_TEXTURE_WIDTH = 1024;

const COLUMN_READERS = {
  buffer: `
    @group(1) @binding(0) var<storage> weights: array<mat4x4f>;
    fn column_at(index: u32, column: u32) -> vec4f { return weights[index][column]; }`,
  texture: `
    @group(1) @binding(0) var weights: texture_2d<f32>;
    fn column_at(index: u32, column: u32) -> vec4f {
      let at = vec2u((4 * index) & ${WEIGHT_TEXTURE_WIDTH - 1}, index >> ${Math.log2(WEIGHT_TEXTURE_WIDTH / 4)});
      return textureLoad(weights, at + vec2u(column, 0), 0);
    }`,
};

const OWN_MATRIX = `
  fn matrix_at(index: u32) -> mat4x4f {
    return mat4x4f(${[0, 1, 2, 3].map((column) => `column_at(index, ${column})`)});
  }`;

// A subgroup has at least four threads, and its threads leave only all at once.
const SUBGROUPS = "enable subgroups; diagnostic(off, subgroup_uniformity);";
const SHARED_MATRIX = `
  var<private> own_column: u32;
  fn matrix_at(index: u32) -> mat4x4f {
    let column = column_at(index, own_column);
    return mat4x4f(${[0, 1, 2, 3].map((lane) => `subgroupBroadcast(column, ${lane})`)});
  }`;

const DIRECT_TILES = {
  "registers 4×8": { pixels: 4, planes: 2, weightsIn: "buffer" },
  "registers 4×24": { pixels: 4, planes: 6, weightsIn: "buffer" },
  "texture 8×16": { pixels: 8, planes: 4, weightsIn: "texture" },
  "workgroup 4×16": { pixels: 4, planes: 4, shares: "inputs", weightsIn: "buffer" },
  "subgroup 8×16": { pixels: 8, planes: 4, shares: "weights", weightsIn: "texture" },
} satisfies Record<string, ConvTile>;

export type DirectTileName = keyof typeof DIRECT_TILES;
export type ConvTileName = DirectTileName | `${DirectTileName}, ${"Winograd" | "f16"}`;

export const withWinograd = (name: DirectTileName): ConvTileName => `${name}, Winograd`;
export const withHalf = (name: DirectTileName): ConvTileName => `${name}, f16`;

const DIRECT_NAMES = Object.keys(DIRECT_TILES) as DirectTileName[];

export const CONV_TILES = Object.fromEntries(
  DIRECT_NAMES.flatMap((name) => [
    [name, DIRECT_TILES[name]],
    [withWinograd(name), { ...DIRECT_TILES[name], winograd: true }],
    [withHalf(name), { ...DIRECT_TILES[name], half: true }],
  ]),
) as Record<ConvTileName, ConvTile>;

export function tilesFor({ features }: GPUDevice): DirectTileName[] {
  return DIRECT_NAMES.filter((name) => CONV_TILES[name].shares !== "weights" || features.has("subgroups"));
}

const each = (count: number, line: (index: number) => string, joint = "\n"): string =>
  Array.from({ length: count }, (_, index) => line(index)).join(joint);

/** Opens a block. */
const loop = (name: string, count: number): string =>
  count > 1 ? `for (var ${name} = 0; ${name} < ${count}; ${name}++) {` : `{ let ${name} = 0;`;

/** Threads that are dealt out in one line, so that a narrow plane leaves none idle. */
export const inOneLine = (threads: number): Size => ({
  width: WORKGROUP_SIDE,
  height: Math.ceil(threads / WORKGROUP_SIDE),
});

export function convThreads({ width, height }: Size, { pixels, shares }: ConvTile): Size {
  const across = Math.ceil(width / pixels);
  return shares === "inputs" ? { width: across, height } : inOneLine(across * height);
}

/** The matrices that hold a run's biases, one plane to a column. */
export const biasMatrices = (planes: number): number => Math.ceil(planes / 4);

/** The most taps of a row that are written out. */
const LONGEST_SPAN = 5;

/** A longer row is taken a few taps at a time, and ends in zeros if those do not divide it. */
export function spansOf({ taps }: Window): { span: number; spans: number } {
  const filled = (span: number): number => span * Math.ceil(taps / span);
  const span = taps <= LONGEST_SPAN ? taps : filled(4) < filled(3) ? 4 : 3;
  return { span, spans: filled(span) / span };
}

/** The inputs of a wide window do not fit a workgroup's memory. */
export function tileFor(windows: Windows, tile: ConvTile): ConvTile {
  const isSmall = Object.values(windows).every(
    ({ taps, stride, dilation }) => taps <= LONGEST_SPAN && stride * dilation === 1,
  );
  return isSmall || tile.shares !== "inputs" ? tile : { ...tile, shares: undefined };
}

/** A frame's terms lie in one row, so a square of threads would be mostly idle, and they have no inputs in common. */
export function tileForTerms(tile: ConvTile): ConvTile {
  // They have one matrix at hand and not three. The registers that this frees hold eight more sums.
  const planes = tile.planes + 8 / tile.pixels;
  return { ...tile, planes, shares: tile.shares === "inputs" ? undefined : tile.shares };
}

/**
 * A layer is a frame's run of `planes` output planes. The third code is how many runs have weights of their own.
 * With `ofTerms` it multiplies Winograd's terms, and nothing follows the sums.
 */
export function convKernel({ down, across }: Windows, tile: ConvTile, ofTerms: boolean): Kernel {
  const { pixels, planes, shares, weightsIn } = tile;
  const stages = shares === "inputs";
  const broadcasts = shares === "weights";
  const name = ofTerms ? "conv_terms" : `conv${down.taps}x${across.taps}`;
  const { span, spans } = spansOf(across);
  const columnOf = (pixel: number, tap: number): number => pixel * across.stride + tap * across.dilation;
  const columns = new Set(Array.from({ length: pixels * span }, (_, at) => columnOf(Math.floor(at / span), at % span)));
  const staged = { width: WORKGROUP_SIDE * pixels + span - 1, height: WORKGROUP_SIDE + down.taps - 1 };
  const sums = (line: (sum: string, plane: number, pixel: number) => string, joint?: string): string =>
    each(planes, (plane) => each(pixels, (pixel) => line(`sum${plane}_${pixel}`, plane, pixel), joint), joint);

  const staging = `
    workgroupBarrier();
    for (var cell = local.y * ${WORKGROUP_SIDE} + local.x; cell < ${staged.width * staged.height}; cell += ${WORKGROUP_SIDE ** 2}) {
      let inside = vec2u(cell % ${staged.width}, cell / ${staged.width});
      staged[cell] = load(start, origin + vec2i(inside) - vec2i(local.xy * vec2u(${pixels}, 1)));
    }
    workgroupBarrier();`;
  const input = (column: number): string =>
    stages
      ? `staged[(local.y + u32(row)) * ${staged.width} + ${pixels} * local.x + ${column}]`
      : `load(start, origin + vec2i(part * ${span * across.dilation} + ${column}, row * ${down.dilation}))`;
  const addRow = (plane: number): string => `{
    ${each(span, (column) => `let matrix${column} = matrix_at(weight + ${column * planes + plane});`)}
    ${each(pixels, (pixel) =>
      each(
        span,
        (column) =>
          `sum${plane}_${pixel} = add(sum${plane}_${pixel}, matrix${column}, input${columnOf(pixel, column)});`,
      ),
    )}
  }`;
  const store = (pixel: number): string => `
    if (corner.x + ${pixel} < size.x) {
      ${each(planes, (plane) => `write(plane_of(params.output, layer * ${planes} + ${plane}), corner + vec2u(${pixel}, 0), sum${plane}_${pixel});`)}
    }`;
  // A loop, since every activation written out for every sum would take long to compile.
  const finishing = `
    var results = array(${sums((sum) => sum, ", ")});
    for (var plane = 0u; plane < ${planes}; plane++) {
      let ending = ending_of(layer * ${planes} + plane);
      for (var pixel = 0u; pixel < min(${pixels}, size.x - corner.x); pixel++) {
        finish(ending, corner + vec2u(pixel, 0), results[plane * ${pixels} + pixel]);
      }
    }`;

  const source = `
    // For each run of planes: their biases, then [input plane][row][column][plane].
    ${COLUMN_READERS[weightsIn]}
    ${broadcasts ? SHARED_MATRIX : OWN_MATRIX}
    ${stages ? `var<workgroup> staged: array<vec4f, ${staged.width * staged.height}>;` : ""}

    // Not every compiler fuses the product of a matrix with the sum that follows.
    fn add(sum: vec4f, m: mat4x4f, v: vec4f) -> vec4f {
      return fma(m[3], v.wwww, fma(m[2], v.zzzz, fma(m[1], v.yyyy, fma(m[0], v.xxxx, sum))));
    }

    @compute @workgroup_size(${WORKGROUP_SIDE}, ${WORKGROUP_SIDE})
    fn ${name}(
      @builtin(workgroup_id) group: vec3u,
      @builtin(local_invocation_id) local: vec3u,
      ${broadcasts ? "@builtin(subgroup_invocation_id) lane: u32," : ""}
    ) {
      let id = ${WORKGROUP_SIDE} * group.zy + local.xy;
      let size = params.output.size;
      let across = (size.x + ${pixels - 1}) / ${pixels};
      let thread = ${WORKGROUP_SIDE} * id.y + id.x;
      let corner = vec2u(${pixels}, 1) * ${stages ? "id" : "vec2u(thread % across, thread / across)"};
      let outside = any(corner >= size);
      ${shares ? "" : "if (outside) { return; }"}
      ${broadcasts ? "if (subgroupAll(outside)) { return; } own_column = lane & 3;" : ""}
      let origin = vec2i(corner) * vec2i(${across.stride}, ${down.stride}) - vec2i(${across.before}, ${down.before});
      let inputs = planes_of(params.first);
      let runs = planes_of(params.output) / ${planes};
      // From the workgroup's id, so that a compiler sees that all its threads load the same weights.
      let layer = params.first_layer + group.x;
      var weight = layer % params.codes.z * (${biasMatrices(planes)} + inputs * ${down.taps * spans * span * planes});
      ${each(biasMatrices(planes), (index) => `let biases${index} = matrix_at(weight); weight++;`)}
      ${sums((sum, plane) => `var ${sum} = biases${plane >> 2}[${plane & 3}];`)}

      let table = params.first.table + layer / runs * inputs;
      for (var plane = 0u; plane < inputs; plane++) {
        let start = tables[table + plane].x >> 2;
        ${stages ? staging : ""}
        ${loop("row", down.taps)} ${loop("part", spans)}
          ${[...columns].map((column) => `let input${column} = ${input(column)};`).join("\n")}
          ${each(planes, addRow)}
          weight += ${span * planes};
        } }
      }

      if (outside) { return; }
      ${ofTerms ? each(pixels, store) : finishing}
    }`;
  return kernelOf(name, CONV_ENDS + source, broadcasts ? SUBGROUPS : "");
}
