// The CPU's pixel loops, as WebAssembly with SIMD. Their sources are in `assembly`.

import modules from "virtual:simd-kernels";

type KernelName =
  | "yuvToPixels"
  | "pixelsToYuv"
  | "transformPixels"
  | "findExcess"
  | "addExcess"
  | "pixelsToFloats"
  | "floatsToPixels"
  | "planesToCells"
  | "cellsToPlanes"
  | "resamplePixels"
  | "resamplePlane"
  | "compareLumas"
  | "squaredError"
  | "halve"
  | "similarity"
  | "centredFloats"
  | "informationSums"
  | "blurAndHalve"
  | "blurredDistance"
  | "wavelet"
  | "decouple"
  | "detailSums";
type Exports = Record<KernelName, (...numbers: number[]) => number> & { memory: WebAssembly.Memory };

const PAGE = 2 ** 16;
/** After each array, since a kernel works on whole vectors. */
const SPARE = 128;

const instances: Record<number, Exports> = {};

/** The kernels, and their memory for one piece of work. It is not kept across an `await`, since the next takes it over. */
export class Simd {
  readonly run: Exports;
  #end = SPARE;

  /** At a `depth` of 10, a plane's sample takes two bytes, and a pixel holds three times ten bits. */
  constructor(depth = 8) {
    instances[depth] ??= new WebAssembly.Instance(
      new WebAssembly.Module(Uint8Array.from(atob(modules[depth]), (byte) => byte.charCodeAt(0))),
    ).exports as Exports;
    this.run = instances[depth];
  }

  /** Gives the address. */
  reserve(bytes: number): number {
    const start = this.#end;
    this.#end += 16 * Math.ceil(bytes / 16) + SPARE;
    const lacking = this.#end - this.run.memory.buffer.byteLength;
    if (lacking > 0) this.run.memory.grow(Math.ceil(lacking / PAGE));
    return start;
  }

  /** Gives the address of a copy. */
  put({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const at = this.reserve(byteLength);
    this.bytes(at, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
    return at;
  }

  /** This and the next two are views, which the next `reserve` may end. */
  bytes(at: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.run.memory.buffer, at, length);
  }

  floats(at: number, length: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.run.memory.buffer, at, length);
  }

  doubles(at: number, length: number): Float64Array<ArrayBuffer> {
    return new Float64Array(this.run.memory.buffer, at, length);
  }
}
