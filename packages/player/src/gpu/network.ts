// A network's layers as WGSL. Weights that hold for a whole video are written into the code, so that a kernel loads only
// its input. Weights that change with the scene come from a uniform buffer, so that a change compiles nothing.

import type { Size } from "@rescale/core/file/video/frame";
import {
  type ActivationStep,
  CELLS_BUFFER,
  type KernelProgram,
  type Layer,
  type Operand,
  type Stencil,
} from "../program.ts";
import { layerWeights, matricesIn, runsOf, shapeOf } from "./layer-weights.ts";

/** A cell's four lumas, U and V are two words of bytes. Any other buffer holds halves, eight to a `vec4u`. */
const CELL_BYTES = 8;
const GROUP = { channels: 8, bytes: 16 };

const HALVES = `
  fn unpack_halves(words: vec2u) -> vec4f { return vec4f(unpack2x16float(words.x), unpack2x16float(words.y)); }
  fn pack_halves(x: vec4f) -> vec2u { return vec2u(pack2x16float(x.xy), pack2x16float(x.zw)); }`;

/** From the cell that a thread writes. */
type Offset = [x: number, y: number];

const upTo = (count: number): number[] => Array.from({ length: Math.ceil(count) }, (_, index) => index);

const groupsOf = (channels: number): number => Math.ceil(channels / GROUP.channels);

function offsetOf(tap: number, side: number, [x, y]: Offset = [0, 0]): Offset {
  return [x + (tap % side) - (side >> 1), y + Math.floor(tap / side) - (side >> 1)];
}

/** Halves have a margin of cells that are never written, which is the convolutions' padding with zeros. */
function marginOf({ layers }: KernelProgram): number {
  return Math.max(...layers.map(({ side }) => side >> 1));
}

function leaky(x: string, slope: number): string {
  return slope === 1 ? x : `${slope < 1 ? "max" : "min"}(${x}, ${slope} * ${x})`;
}

export function bufferBytesOf(program: KernelProgram, { width, height }: Size): number[] {
  const margins = 2 * marginOf(program);
  return program.channels.map((channels, buffer) =>
    buffer === CELLS_BUFFER
      ? CELL_BYTES * width * height
      : GROUP.bytes * groupsOf(channels) * (width + margins) * (height + margins),
  );
}

/** The tensors that a layer's kernel binds, in order. It writes the first. */
export function bindingsOf({ output, input, residual = input }: Layer): number[] {
  return [...new Set([output, input.buffer, residual.buffer])];
}

/** The body of a kernel. A tensor at one cell is a list of `vec4f` expressions, with four channels in each. */
class Body {
  code = "";
  readonly #names = new Map<string, string>();

  constructor(private readonly network: KernelProgram) {}

  /** Computes each expression once, however often it is asked for. */
  #named(expression: string): string {
    let name = this.#names.get(expression);
    if (!name) {
      name = `v${this.#names.size}`;
      this.#names.set(expression, name);
      this.code += `let ${name} = ${expression};\n`;
    }
    return name;
  }

  #sum(terms: string[]): string {
    return this.#named(terms.join(" + "));
  }

  #nearestCell(offset: Offset): string {
    return this.#named(`clamp(cell + vec2i(${offset}), vec2i(0), CELLS - 1)`);
  }

  /** Past the frame, the cells repeat their edge and the other buffers give zeros. */
  #indexIn(buffer: number, offset: Offset): string {
    if (buffer === CELLS_BUFFER) {
      const place = this.#nearestCell(offset);
      return this.#named(`${place}.y * CELLS.x + ${place}.x`);
    }
    const margin = marginOf(this.network);
    const [x, y] = offset.map((distance) => distance + margin);
    const groups = groupsOf(this.network.channels[buffer]);
    return this.#named(`${groups} * ((cell.y + ${y}) * (CELLS.x + ${2 * margin}) + cell.x + ${x})`);
  }

  #load({ buffer, slope }: Operand, offset: Offset): string[] {
    const index = this.#indexIn(buffer, offset);
    return upTo(this.network.channels[buffer] / 4).map((run) => {
      const words = this.#named(`buffer${buffer}[${index} + ${run >> 1}]`);
      const unpacked =
        buffer === CELLS_BUFFER
          ? `unpack4x8unorm(${words}[${run}])`
          : `unpack_halves(${words}.${run % 2 ? "zw" : "xy"})`;
      return this.#named(leaky(this.#named(unpacked), slope));
    });
  }

  /** It adds the channels, then each row, then the rows, since neighbouring cells have the smaller sums in common. */
  #applyStencil({ side, outputs }: Stencil, input: Operand, centre: Offset): string[] {
    const sumAt = (tap: number, channels: number[]): string => {
      const runs = this.#load(input, offsetOf(tap, side, centre));
      return this.#sum(channels.map((channel) => `${runs[channel >> 2]}[${channel % 4}]`));
    };
    const values = outputs.map(({ bias, terms }) => {
      const products = terms.map(({ weight, channels, taps }) => {
        const rows = upTo(side)
          .map((row) => taps.filter((tap) => Math.floor(tap / side) === row))
          .filter((row) => row.length > 0)
          .map((row) => this.#sum(row.map((tap) => sumAt(tap, channels))));
        return this.#named(`${weight} * ${this.#sum(rows)}`);
      });
      if (bias !== 0) products.push(`${bias}`);
      return products.join(" + ");
    });
    return upTo(values.length / 4).map((run) => `vec4f(${upTo(4).map((lane) => values[4 * run + lane] || 0)})`);
  }

  #inputAt({ input, stencil, padding }: Layer, offset: Offset): string[] {
    const runs = stencil ? this.#applyStencil(stencil, input, offset) : this.#load(input, offset);
    if (input.buffer !== CELLS_BUFFER || padding === "edge") return runs;
    const inside = this.#named(`f32(all(${this.#nearestCell(offset)} == cell + vec2i(${offset})))`);
    return runs.map((run) => this.#named(`${inside} * ${run}`));
  }

  /** Declares a sum for each run of outputs. */
  #startSums(layer: Layer, biasOf: (run: number) => string): string[] {
    const sums = upTo(this.network.channels[layer.output] / 4).map((run) => `sum${run}`);
    for (const [run, sum] of sums.entries()) this.code += `var ${sum} = ${biasOf(run)};\n`;
    return sums;
  }

  convolveWithConstants(layer: Layer, all: Float32Array): string[] {
    const weights = layerWeights(layer, this.network, all);
    let taken = 0;
    function take(count: number): Float32Array {
      taken += count;
      return weights.subarray(taken - count, taken);
    }
    const sums = this.#startSums(layer, () => `vec4f(${take(4)})`);
    for (const tap of upTo(layer.side ** 2)) {
      for (const run of this.#inputAt(layer, offsetOf(tap, layer.side)))
        for (const sum of sums) this.code += `${sum} += mat4x4f(${take(16)}) * ${run};\n`;
    }
    return sums;
  }

  /** Code that sets `input` to the run of inputs that a loop's `step` is at. */
  #inputAtStep(layer: Layer, runs: number): string {
    const { side, input } = layer;
    if (input.buffer === CELLS_BUFFER) {
      const all = upTo(side ** 2).flatMap((tap) => this.#inputAt(layer, offsetOf(tap, side)));
      this.code += `var inputs = array(${all});\n`;
      return "let input = inputs[step];";
    }
    const corner = this.#indexIn(input.buffer, offsetOf(0, side));
    const past = `tap / ${side} * (CELLS.x + ${2 * marginOf(this.network)}) + tap % ${side}`;
    return `
      let tap = step / ${runs};
      let run = step % ${runs};
      let words = buffer${input.buffer}[${corner} + ${groupsOf(4 * runs)} * (${past}) + run / 2];
      let stored = unpack_halves(select(words.xy, words.zw, run % 2 == 1));
      let input = ${leaky("stored", input.slope)};`;
  }

  /** In a loop, since a software adapter takes minutes to compile a load for each weight. */
  convolveWithUniform(layer: Layer): string[] {
    const { taps, inputs } = shapeOf(layer, this.network);
    const sums = this.#startSums(layer, (run) => `weights.biases[${run}]`);
    const setInput = this.#inputAtStep(layer, runsOf(inputs));
    this.code += `for (var step = 0; step < ${taps * runsOf(inputs)}; step++) {
      ${setInput}
      ${sums.map((sum, run) => `${sum} += weights.matrices[${sums.length} * step + ${run}] * input;`).join("\n")}
    }\n`;
    return sums;
  }

  activate(sums: string[], steps: ActivationStep[]): string[] {
    const apply = (x: string, step: ActivationStep): string =>
      this.#named("slope" in step ? leaky(x, step.slope) : `${x} + ${step.shift}`);
    return sums.map((sum) => steps.reduce(apply, sum));
  }

  add(runs: string[], residual: Operand): string[] {
    return this.#load(residual, [0, 0]).map((run, index) => this.#sum([runs[index], run]));
  }

  store(runs: string[], buffer: number): void {
    const index = this.#indexIn(buffer, [0, 0]);
    const [type, pack] = buffer === CELLS_BUFFER ? ["vec2u", "pack4x8unorm"] : ["vec4u", "pack_halves"];
    for (const group of upTo(runs.length / 2)) {
      const packed = [0, 1].map((half) => `${pack}(${runs[2 * group + half] ?? "vec4f()"})`);
      this.code += `buffer${buffer}[${index} + ${group}] = ${type}(${packed});\n`;
    }
  }
}

/** Without `weights`, it takes `layerWeights` from a uniform buffer, which it binds last. */
export function layerKernel(layer: Layer, network: KernelProgram, weights?: Float32Array): string {
  const body = new Body(network);
  const sums = weights ? body.convolveWithConstants(layer, weights) : body.convolveWithUniform(layer);
  const runs = body.activate(sums, layer.activation);
  body.store(layer.residual ? body.add(runs, layer.residual) : runs, layer.output);
  const bindings = bindingsOf(layer).map((buffer, binding) => {
    const access = binding === 0 ? "read_write" : "read";
    const type = buffer === CELLS_BUFFER ? "vec2u" : "vec4u";
    return `@group(0) @binding(${binding}) var<storage, ${access}> buffer${buffer}: array<${type}>;`;
  });
  if (!weights) {
    const shape = shapeOf(layer, network);
    bindings.push(`
      struct Weights { biases: array<vec4f, ${runsOf(shape.outputs)}>, matrices: array<mat4x4f, ${matricesIn(shape)}> }
      @group(0) @binding(${bindings.length}) var<uniform> weights: Weights;`);
  }
  return `${HALVES}
    ${bindings.join("\n")}
    @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
      let cell = vec2i(id.xy);
      if (any(cell >= CELLS)) { return; }
      ${body.code}
    }`;
}
