// A convolution with all that follows it: bias, activation, and the gate, residual sum or coupling update. The code is
// written out for each shape of tile, since compilers keep an array that a loop indexes in memory, not in registers.

import type { Size } from "@rescale/core/video";
import { WORKGROUP_SIDE } from "../../kernels/index.ts";
import { type Kernel, kernelOf } from "./index.ts";

/** What one thread computes. Each weight that it loads serves every pixel, and each input every plane. */
export interface ConvTile {
  /** Of one row. */
  pixels: number;
  planes: number;
  /** What threads load together: the inputs, into workgroup memory, or the weights, across a subgroup. */
  shares?: "inputs" | "weights";
  /** Some devices read a texture much faster than a buffer. */
  weightsIn: "buffer" | "texture";
}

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

/** They all add in the same order. */
export const CONV_TILES = {
  "registers 4×8": { pixels: 4, planes: 2, weightsIn: "buffer" },
  "registers 4×16": { pixels: 4, planes: 4, weightsIn: "buffer" },
  "texture 8×16": { pixels: 8, planes: 4, weightsIn: "texture" },
  "workgroup 4×16": { pixels: 4, planes: 4, shares: "inputs", weightsIn: "buffer" },
  "subgroup 8×16": { pixels: 8, planes: 4, shares: "weights", weightsIn: "texture" },
} satisfies Record<string, ConvTile>;

export type ConvTileName = keyof typeof CONV_TILES;

export function tilesFor({ features }: GPUDevice): ConvTileName[] {
  const runs = ({ shares }: ConvTile): boolean => shares !== "weights" || features.has("subgroups");
  return (Object.keys(CONV_TILES) as ConvTileName[]).filter((name) => runs(CONV_TILES[name]));
}

const each = (count: number, line: (index: number) => string, joint = "\n"): string =>
  Array.from({ length: count }, (_, index) => line(index)).join(joint);

/** Threads that share no inputs are dealt out in one line, so that a narrow plane leaves none idle. */
export function convThreads({ width, height }: Size, { pixels, shares }: ConvTile): Size {
  const across = Math.ceil(width / pixels);
  return shares === "inputs"
    ? { width: across, height }
    : { width: WORKGROUP_SIDE, height: Math.ceil((across * height) / WORKGROUP_SIDE) };
}

/** A layer is a frame's run of `planes` output planes. The codes are the activation and the combination. */
export function convKernel(side: number, { pixels, planes, shares, weightsIn }: ConvTile): Kernel {
  const [stages, broadcasts] = [shares === "inputs", shares === "weights"];
  const name = `conv${side}x${side}`;
  const columns = pixels + side - 1;
  const staged = { width: WORKGROUP_SIDE * pixels + side - 1, height: WORKGROUP_SIDE + side - 1 };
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
      : `load(start, origin + vec2i(${column}, row))`;
  const tap = (column: number, plane: number): string => `{
    let matrix = matrix_at(weight + ${column * planes + plane});
    ${each(pixels, (pixel) => `sum${plane}_${pixel} += matrix * input${pixel + column};`)}
  }`;

  const source = `
    // For each run of planes: a matrix whose columns are their biases, then [input plane][row][column][plane].
    ${COLUMN_READERS[weightsIn]}
    ${broadcasts ? SHARED_MATRIX : OWN_MATRIX}
    ${stages ? `var<workgroup> staged: array<vec4f, ${staged.width * staged.height}>;` : ""}

    // The second number is 1 if the edges repeat, and 0 if they are padded with zeros.
    fn load(start: u32, at: vec2i) -> vec4f {
      let inside = clamp(at, vec2i(0), vec2i(params.first.size) - 1);
      let value = arena[start + u32(inside.y) * params.first.size.x + u32(inside.x)];
      return value * select(params.numbers.y, 1, all(at == inside));
    }

    @compute @workgroup_size(${WORKGROUP_SIDE}, ${WORKGROUP_SIDE})
    fn ${name}(
      @builtin(global_invocation_id) id: vec3u,
      @builtin(local_invocation_id) local: vec3u,
      ${broadcasts ? "@builtin(subgroup_invocation_id) lane: u32," : ""}
    ) {
      let size = params.output.size;
      let across = (size.x + ${pixels - 1}) / ${pixels};
      let thread = ${WORKGROUP_SIDE} * id.y + id.x;
      let corner = vec2u(${pixels}, 1) * ${stages ? "id.xy" : "vec2u(thread % across, thread / across)"};
      let outside = any(corner >= size);
      ${shares ? "" : "if (outside) { return; }"}
      ${broadcasts ? "if (subgroupAll(outside)) { return; } own_column = lane & 3;" : ""}
      let origin = vec2i(corner) - ${side >> 1};
      let inputs = planes_of(params.first);
      let runs = planes_of(params.output) / ${planes};
      let layer = layer_of(id);
      var weight = layer % runs * (1 + inputs * ${side * side * planes});
      let biases = matrix_at(weight);
      weight++;
      ${sums((sum, plane) => `var ${sum} = biases[${plane}];`)}

      let table = params.first.table + layer / runs * inputs;
      for (var plane = 0u; plane < inputs; plane++) {
        let start = tables[table + plane].x >> 2;
        ${stages ? staging : ""}
        for (var row = 0; row < ${side}; row++) {
          ${each(columns, (column) => `let input${column} = ${input(column)};`)}
          ${each(side, (column) => each(planes, (plane) => tap(column, plane)))}
          weight += ${side * planes};
        }
      }

      if (outside) { return; }
      var results = array(${sums((sum) => sum, ", ")});
      for (var plane = 0u; plane < ${planes}; plane++) {
        let output = plane_of(params.output, layer * ${planes} + plane);
        let other = plane_of(params.second, layer * ${planes} + plane);
        for (var pixel = 0u; pixel < min(${pixels}, size.x - corner.x); pixel++) {
          let at = corner + vec2u(pixel, 0);
          var value = activate(params.codes.x, results[plane * ${pixels} + pixel]);
          if (params.codes.y != IDENTITY) { value = combine(params.codes.y, read(other, min(at, other.size - 1)), value); }
          write(output, at, value);
        }
      }
    }`;
  return kernelOf(name, source, broadcasts ? SUBGROUPS : "");
}
