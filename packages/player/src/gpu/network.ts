// A network's layers as WGSL. The weights are written into the code, so a kernel loads only its input.

import type { Size } from "@rescale/core/file/video/frame";
import {
  CELLS_BUFFER,
  type KernelProgram,
  type Layer,
  type Operand,
  type PlayerNetwork,
  type Stencil,
} from "../program.ts";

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

/** The buffers that a layer's kernel binds, in order. It writes the first. */
export function bindingsOf({ output, input, residual = input }: Layer): number[] {
  return [...new Set([output, input.buffer, residual.buffer])];
}

/** The body of a kernel. A tensor at one cell is a list of `vec4f` expressions, with four channels in each. */
class Body {
  code = "";
  readonly #names = new Map<string, string>();

  constructor(private readonly network: PlayerNetwork) {}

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

  convolve(layer: Layer): string[] {
    const { channels, weights: all } = this.network;
    const { side, weights, biases } = layer;
    const inputs = layer.stencil?.outputs.length ?? channels[layer.input.buffer];
    const outputs = channels[layer.output];
    /** Zeros fill a run past the last channel. */
    const fourOf = (run: number, count: number, numberOf: (channel: number) => unknown, zero: unknown = 0): string =>
      upTo(4)
        .map((lane) => (4 * run + lane < count ? numberOf(4 * run + lane) : zero))
        .join();
    const biasOf = (output: number): number => (biases ? biases.gain * all[biases.start + output] : 0);
    const sums = upTo(outputs / 4).map((run) => `sum${run}`);
    for (const [run, sum] of sums.entries()) this.code += `var ${sum} = vec4f(${fourOf(run, outputs, biasOf)});\n`;
    for (const tap of upTo(side ** 2)) {
      const weightOf = (output: number, input: number): number =>
        weights.gain * all[weights.start + side ** 2 * (output * inputs + input) + tap];
      const runs = this.#inputAt(layer, offsetOf(tap, side));
      for (const [to, sum] of sums.entries()) {
        const column = (input: number): string => fourOf(to, outputs, (output) => weightOf(output, input));
        for (const [from, run] of runs.entries())
          this.code += `${sum} += mat4x4f(${fourOf(from, inputs, column, "0,0,0,0")}) * ${run};\n`;
      }
    }
    return sums.map((sum) => leaky(sum, layer.slope));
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

export function layerKernel(layer: Layer, network: PlayerNetwork): string {
  const body = new Body(network);
  const sums = body.convolve(layer);
  body.store(layer.residual ? body.add(sums, layer.residual) : sums, layer.output);
  const bindings = bindingsOf(layer).map((buffer, binding) => {
    const access = binding === 0 ? "read_write" : "read";
    const type = buffer === CELLS_BUFFER ? "vec2u" : "vec4u";
    return `@group(0) @binding(${binding}) var<storage, ${access}> buffer${buffer}: array<${type}>;`;
  });
  return `${HALVES}
    ${bindings.join("\n")}
    @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
      let cell = vec2i(id.xy);
      if (any(cell >= CELLS)) { return; }
      ${body.code}
    }`;
}
