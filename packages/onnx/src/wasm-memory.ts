const PAGE = 2 ** 16;

const { grow } = WebAssembly.Memory.prototype;

/**
 * For a thread that runs nothing but onnxruntime. It has no such option, and takes a memory that will not grow for an
 * allocation that failed.
 */
export async function capWasmMemory(bytes: number): Promise<void> {
  WebAssembly.Memory.prototype.grow = function (this: WebAssembly.Memory, pages: number): number {
    if (this.buffer.byteLength + pages * PAGE > bytes) throw new RangeError("out of memory");
    return grow.call(this, pages);
  };
}
