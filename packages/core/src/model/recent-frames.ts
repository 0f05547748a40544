import type { Backend } from "../backend/backend.ts";
import type { Group } from "../backend/group.ts";
import { Mutex } from "../support/mutex.ts";

/** The frames of a window that slides over one video. Each is made once, for as long as it stays in the window. */
export class RecentFrames implements AsyncDisposable {
  readonly #kept = new Map<number, Group>();
  readonly #mutex = new Mutex();
  #backend?: Backend;

  /** How many of these frames are still to be made. */
  lacks(frames: number[]): number {
    return new Set(frames.filter((frame) => !this.#kept.has(frame))).size;
  }

  /** A new group of these frames. `make` gives the one at a place of the window. */
  window(frames: number[], backend: Backend, make: (place: number) => Promise<Group>): Promise<Group> {
    return this.#mutex.run(async () => {
      this.#keepOnly(backend === this.#backend ? frames : []);
      this.#backend = backend;
      const groups: Group[] = [];
      for (const [place, frame] of frames.entries()) {
        groups.push(this.#kept.get(frame) ?? (await make(place)));
        this.#kept.set(frame, groups[place]);
      }
      return backend.gather(groups.map((group) => ({ group, frame: 0 })));
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#mutex.run(() => this.#keepOnly([]));
  }

  #keepOnly(frames: number[]): void {
    for (const [frame, group] of this.#kept) {
      if (frames.includes(frame)) continue;
      group[Symbol.dispose]();
      this.#kept.delete(frame);
    }
  }
}
