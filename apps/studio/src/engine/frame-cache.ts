import type { Backend, Group } from "@rescale/core/backend";
import {
  type Bytes,
  type Depth,
  type FrameFormat,
  hdrOf,
  rgbaFormat,
  type Size,
  type Span,
  toRgba,
} from "@rescale/core/video";

/** Exact RGBA pixels, which are four bytes at either depth. */
export interface CachedFrame extends Size {
  data: Bytes;
  /** Absent means 8. */
  depth?: Depth;
  /** Set for HDR. */
  transfer?: string;
  /** The same for the same pixels, also after they have been in the overflow. */
  id?: string;
}

export const hdrTransferOf = (format: FrameFormat): string | undefined => hdrOf(format) && format.transfer;

export function pictureOf(frame: Bytes, format: FrameFormat): CachedFrame {
  const { width, height, depth } = format;
  return { width, height, depth, transfer: hdrTransferOf(format), data: toRgba(frame, format) };
}

/** A larger and slower store behind the memory. It may forget. */
export interface Overflow {
  has(key: string): boolean;
  get(key: string): CachedFrame | undefined;
  /** False if it could not keep the picture. */
  set(key: string, picture: CachedFrame): boolean;
}

/** With an overflow, memory holds only as many frames as the viewer and one group need. */
const FRAMES_IN_MEMORY = 32;

let caches = 0;
let pictures = 0;

/** RGBA frames by name and number. Past its budget it drops those that were used longest ago. */
export class FrameCache {
  /** Shared by all caches. */
  static overflow?: Overflow;
  readonly #id = caches++;
  readonly #frames = new Map<string, CachedFrame>();
  #bytes = 0;
  #overflows = false;

  /** `transfer` is that of the groups that it keeps, if they are HDR. */
  constructor(
    private readonly budget: number,
    private readonly transfer?: string,
  ) {}

  has(name: string, frame: number): boolean {
    const key = this.#keyOf(name, frame);
    return this.#frames.has(key) || (FrameCache.overflow?.has(key) ?? false);
  }

  get(name: string, frame: number): CachedFrame | undefined {
    const key = this.#keyOf(name, frame);
    const found = this.#frames.get(key) ?? FrameCache.overflow?.get(key);
    if (found) this.#hold(key, found);
    return found;
  }

  set(name: string, frame: number, pixels: CachedFrame): CachedFrame {
    const picture = { ...pixels, id: String(pictures++) };
    const key = this.#keyOf(name, frame);
    this.#overflows = FrameCache.overflow?.set(key, picture) ?? false;
    this.#hold(key, picture);
    return picture;
  }

  async keep(name: string, start: number, group: Group, backend: Backend): Promise<void> {
    const { width, height } = group;
    const { depth } = group.pixelFormat;
    const { transfer } = this;
    const frames = await backend.download(group, rgbaFormat(group, depth));
    for (const [index, data] of frames.entries())
      this.set(name, start + index, { width, height, depth, transfer, data });
  }

  /** Undefined unless every frame of the span is here. */
  recall(name: string, { start, count }: Span, backend: Backend): Group | undefined {
    const frames = Array.from({ length: count }, (_, index) => this.get(name, start + index));
    if (!frames.every((frame) => frame !== undefined)) return undefined;
    return backend.upload(
      frames.map(({ data }) => data),
      rgbaFormat(frames[0], frames[0].depth),
    );
  }

  #keyOf(name: string, frame: number): string {
    return `${this.#id}/${name}/${frame}`;
  }

  #hold(key: string, picture: CachedFrame): void {
    this.#delete(key);
    this.#frames.set(key, picture);
    this.#bytes += picture.data.length;
    for (const oldest of this.#frames.keys()) {
      if (this.#bytes <= this.budget && !(this.#overflows && this.#frames.size > FRAMES_IN_MEMORY)) break;
      this.#delete(oldest);
    }
  }

  #delete(key: string): void {
    this.#bytes -= this.#frames.get(key)?.data.length ?? 0;
    this.#frames.delete(key);
  }
}
