// Standard input and output for ffmpeg.wasm. It blocks its thread while it runs, so it waits on shared memory.

const SLOT_BYTES = 2 ** 22;
/** Output goes in chunks of at least this much, and ffmpeg waits while this many are unread. */
const CHUNK_BYTES = 2 ** 18;
const UNREAD_CHUNKS = 16;

const FILLED = 0;
const UNREAD = 1;
const EMPTY = -1;

export interface Pipes {
  /** The bytes in `slot`, of which 0 ends the input, and the number of unread chunks of output. */
  counts: Int32Array;
  slot: Uint8Array;
}

export function createPipes(): Pipes {
  const counts = new Int32Array(new SharedArrayBuffer(8));
  counts[FILLED] = EMPTY;
  return { counts, slot: new Uint8Array(new SharedArrayBuffer(SLOT_BYTES)) };
}

/** Gives a function that answers one request for input. */
export function inputWriter({ counts, slot }: Pipes, input: AsyncIterator<Uint8Array>): () => Promise<void> {
  let left: Uint8Array = new Uint8Array();
  return async () => {
    if (left.length === 0) left = (await input.next()).value ?? left;
    const part = left.subarray(0, SLOT_BYTES);
    slot.set(part);
    left = left.subarray(part.length);
    Atomics.store(counts, FILLED, part.length);
    Atomics.notify(counts, FILLED);
  };
}

export function markChunkRead({ counts }: Pipes): void {
  Atomics.sub(counts, UNREAD, 1);
  Atomics.notify(counts, UNREAD);
}

/** ffmpeg's end of the input. */
export function stdinReader({ counts, slot }: Pipes, request: () => void): (target: Uint8Array) => number {
  let left: Uint8Array = new Uint8Array();
  return (target) => {
    if (left.length === 0) {
      Atomics.store(counts, FILLED, EMPTY);
      request();
      while (Atomics.load(counts, FILLED) === EMPTY) Atomics.wait(counts, FILLED, EMPTY);
      left = slot.subarray(0, Atomics.load(counts, FILLED));
    }
    const part = left.subarray(0, target.length);
    target.set(part);
    left = left.subarray(part.length);
    return part.length;
  };
}

/** ffmpeg's end of the output. */
export function stdoutWriter({ counts }: Pipes, send: (chunk: Uint8Array<ArrayBuffer>) => void) {
  let chunk = new Uint8Array(CHUNK_BYTES);
  let length = 0;
  function flush(): void {
    while (Atomics.load(counts, UNREAD) >= UNREAD_CHUNKS) Atomics.wait(counts, UNREAD, UNREAD_CHUNKS);
    Atomics.add(counts, UNREAD, 1);
    send(chunk.subarray(0, length));
    chunk = new Uint8Array(CHUNK_BYTES);
    length = 0;
  }
  function write(bytes: Uint8Array): number {
    const part = bytes.subarray(0, CHUNK_BYTES - length);
    chunk.set(part, length);
    length += part.length;
    if (length === CHUNK_BYTES) flush();
    return part.length;
  }
  return { write, flush };
}
