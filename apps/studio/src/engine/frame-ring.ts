import { openSync, type SyncFile, scratchFile } from "@rescale/library/browser";
import type { CachedFrame, Overflow } from "./frame-cache.ts";

const MAX_BYTES = 4 * 2 ** 30;
/** Of the browser's quota. The rest is for exports. */
const SHARE = 1 / 4;
/** A smaller ring could forget a group before the viewer has shown it. */
const MIN_FRAMES = 64;

/** Frames in one file, which is written round and round, so that the oldest are lost. */
export class FrameRing implements Overflow {
  /** Oldest first. `start` counts every byte ever written. */
  readonly #entries = new Map<string, { about: Omit<CachedFrame, "data">; start: number }>();
  #written = 0;

  constructor(
    private readonly file: SyncFile,
    private capacity: number,
  ) {}

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  get(key: string): CachedFrame | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    const { about, start } = entry;
    const data = new Uint8Array(4 * about.width * about.height);
    this.file.read(data, { at: start % this.capacity });
    return { ...about, data };
  }

  set(key: string, { data, ...about }: CachedFrame): boolean {
    this.#entries.delete(key);
    if (MIN_FRAMES * data.length > this.capacity) return false;
    const room = this.capacity - (this.#written % this.capacity);
    const start = this.#written + (room < data.length ? room : 0);
    this.#written = start + data.length;
    for (const [oldest, entry] of this.#entries) {
      if (entry.start >= this.#written - this.capacity) break;
      this.#entries.delete(oldest);
    }
    if (!this.#write(data, start % this.capacity)) return false;
    this.#entries.set(key, { about, start });
    return true;
  }

  /** On a full disk it gives all its room back, and memory takes over. */
  #write(data: Uint8Array, at: number): boolean {
    try {
      if (this.file.write(data, { at }) === data.length) return true;
    } catch {
      // As for a short write.
    }
    this.capacity = 0;
    this.#entries.clear();
    this.file.truncate(0);
    return false;
  }
}

/** Undefined where the browser refuses storage. */
export async function openFrameRing(): Promise<FrameRing | undefined> {
  const scratch = await scratchFile("frames");
  if (!scratch) return undefined;
  const { quota = 0 } = await navigator.storage.estimate();
  return new FrameRing(await openSync(scratch.place), Math.floor(Math.min(MAX_BYTES, SHARE * quota)));
}
