import { type Backend, type Bytes, type Group, rgbaFormat, type Size, type Span } from "@rescale/core";

export interface CachedFrame extends Size {
  data: Bytes;
}

/** RGBA frames by name and number. Past its budget it drops those that were used longest ago. */
export class FrameCache {
  readonly #frames = new Map<string, CachedFrame>();
  #bytes = 0;

  constructor(private readonly budget: number) {}

  get(name: string, frame: number): CachedFrame | undefined {
    const found = this.#frames.get(`${name}/${frame}`);
    if (found) this.set(name, frame, found);
    return found;
  }

  set(name: string, frame: number, picture: CachedFrame): void {
    const key = `${name}/${frame}`;
    this.#delete(key);
    this.#frames.set(key, picture);
    this.#bytes += picture.data.length;
    for (const oldest of this.#frames.keys()) {
      if (this.#bytes <= this.budget) break;
      this.#delete(oldest);
    }
  }

  async keep(name: string, start: number, group: Group, backend: Backend): Promise<void> {
    const { width, height } = group;
    const frames = await backend.download(group, rgbaFormat(group));
    for (const [index, data] of frames.entries()) this.set(name, start + index, { width, height, data });
  }

  /** Undefined unless every frame of the span is here. */
  recall(name: string, { start, count }: Span, backend: Backend): Group | undefined {
    const frames = Array.from({ length: count }, (_, index) => this.get(name, start + index));
    if (!frames.every((frame) => frame !== undefined)) return undefined;
    return backend.upload(
      frames.map(({ data }) => data),
      rgbaFormat(frames[0]),
    );
  }

  #delete(key: string): void {
    this.#bytes -= this.#frames.get(key)?.data.length ?? 0;
    this.#frames.delete(key);
  }
}
