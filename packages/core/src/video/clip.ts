import { InputError } from "../errors.ts";
import { Turns } from "../turns.ts";
import type { Bytes, FrameFormat, Size } from "./frame.ts";
import { frameCount, sliceTiming, type Timing } from "./timing.ts";

/** A video as it is displayed: any rotation is already in its frames. */
export interface VideoInfo {
  format: FrameFormat;
  timing: Timing;
  /** A pixel's width and height. */
  pixelAspect: [number, number];
  /** Colour tags in ffmpeg's words. They are carried to every export. */
  primaries?: string;
  transfer?: string;
}

/** A Blob in the browser and a path in the CLI. */
export type MediaFile = Blob | string;

export interface Clip {
  name: string;
  video: VideoInfo;
  /** Set for an excerpt: the number that its first frame has in the whole clip. */
  firstFrame?: number;
  /** Absent for a folder of pictures. */
  file?: MediaFile;
  /** The container's comment, where an export keeps its tag. */
  comment?: string;
  /** Set if its codec is known to lose nothing. */
  lossless?: boolean;
  /** What was done to the file's pictures to get these frames. */
  notes?: string[];
  /** Decodes from a frame to the end, in `video.format`. */
  frames(start: number): AsyncGenerator<Bytes, void>;
}

export const MAX_FRAME_SIDE = 8192;

export function checkFrameSize(name: string, { width, height }: Size): void {
  if (Math.max(width, height) > MAX_FRAME_SIDE) {
    throw new InputError(`${name} is ${width}×${height}, past the limit of ${MAX_FRAME_SIDE} pixels a side`);
  }
}

export interface Span {
  start: number;
  count: number;
}

export function numbersIn({ start, count }: Span): number[] {
  return Array.from({ length: count }, (_, index) => start + index);
}

export function spansOf(frames: number, length: number): Span[] {
  return Array.from({ length: Math.ceil(frames / length) }, (_, index) => ({
    start: index * length,
    count: Math.min(length, frames - index * length),
  }));
}

/** A stretch of a clip as a clip of its own, without the audio. */
export function excerpt({ name, video, frames, notes, firstFrame = 0 }: Clip, { start, count }: Span): Clip {
  const total = frameCount(video.timing);
  if (start + count > total) {
    throw new InputError(`${name} has no frame ${start + count - 1}: its frames are 0 to ${total - 1}`);
  }
  return {
    name,
    notes,
    firstFrame: firstFrame + start,
    video: { ...video, timing: sliceTiming(video.timing, start, count) },
    frames: (from) => frames(start + from),
  };
}

/** Decoding this many frames for nothing is still cheaper than starting a decoder again. */
const SKIP_LIMIT = 30;

/** Reads any span of a clip, and keeps its decoder open for as long as the spans come in order. */
export class ClipReader {
  #decoder?: AsyncGenerator<Bytes, void>;
  #next = 0;
  readonly #turns = new Turns();
  /** By number, oldest first. */
  readonly #picked = new Map<number, Bytes>();
  #longestPick = 0;

  constructor(readonly clip: Clip) {}

  read(span: Span): Promise<Bytes[]> {
    return this.#inTurn(() => this.#read(span));
  }

  /** For windows that overlap or repeat frames. A decoder cannot step back, so the latest frames are kept. */
  pick(numbers: number[]): Promise<Bytes[]> {
    return this.#inTurn(() => this.#pick(numbers));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#turns.take(() => this.#close());
  }

  /** After a fault, the decoder starts afresh. */
  #inTurn(work: () => Promise<Bytes[]>): Promise<Bytes[]> {
    return this.#turns.take(() =>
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
      if (frame.done) throw new InputError(`${this.clip.name} is damaged: frame ${this.#next} cannot be decoded`);
      if (this.#next >= start) frames.push(frame.value);
    }
    return frames;
  }

  async #close(): Promise<void> {
    await this.#decoder?.return();
    this.#decoder = undefined;
  }
}
