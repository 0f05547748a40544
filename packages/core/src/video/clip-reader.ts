import { RescaleError } from "../support/errors.ts";
import { Mutex } from "../support/mutex.ts";
import type { Clip, Span } from "./clip.ts";
import type { Bytes } from "./frame.ts";

/** Decoding this many frames for nothing is still cheaper than starting a decoder again. */
const SKIP_LIMIT = 30;

/** Reads any span of a clip, and keeps its decoder open for as long as the spans come in order. */
export class ClipReader {
  #decoder?: AsyncGenerator<Bytes, void>;
  #next = 0;
  readonly #mutex = new Mutex();
  /** By number, oldest first. */
  readonly #picked = new Map<number, Bytes>();
  #longestPick = 0;

  constructor(readonly clip: Clip) {}

  read(span: Span): Promise<Bytes[]> {
    return this.#exclusively(() => this.#read(span));
  }

  /** For windows that overlap or repeat frames. A decoder cannot step back, so the latest frames are kept. */
  pick(numbers: number[]): Promise<Bytes[]> {
    return this.#exclusively(() => this.#pick(numbers));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#mutex.run(() => this.#close());
  }

  /** After a fault, the decoder starts afresh. */
  #exclusively(work: () => Promise<Bytes[]>): Promise<Bytes[]> {
    return this.#mutex.run(() =>
      work().catch(async (error: unknown) => {
        await this.#close();
        throw error;
      }),
    );
  }

  async #pick(numbers: number[]): Promise<Bytes[]> {
    const frames: Bytes[] = [];
    for (const start of numbers) {
      const frame = this.#picked.get(start) ?? (await this.#read({ start, count: 1 }))[0];
      this.#picked.set(start, frame);
      frames.push(frame);
    }
    this.#longestPick = Math.max(this.#longestPick, numbers.length);
    for (const oldest of [...this.#picked.keys()].slice(0, -this.#longestPick - 1)) this.#picked.delete(oldest);
    return frames;
  }

  async #read({ start, count }: Span): Promise<Bytes[]> {
    if (!this.#decoder || start < this.#next || start > this.#next + SKIP_LIMIT) {
      await this.#close();
      this.#decoder = this.clip.frames(start);
      this.#next = start;
    }
    const frames: Bytes[] = [];
    for (; frames.length < count; this.#next++) {
      const frame = await this.#decoder.next();
      if (frame.done)
        throw new RescaleError("invalid-input", `${this.clip.name} is damaged: frame ${this.#next} cannot be decoded`);
      if (this.#next >= start) frames.push(frame.value);
    }
    return frames;
  }

  async #close(): Promise<void> {
    await this.#decoder?.return();
    this.#decoder = undefined;
  }
}
