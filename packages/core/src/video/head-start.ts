import type { Clip } from "./clip.ts";
import type { Bytes } from "./frame.ts";

/** The same clip with its decoder started, so that the first frame is there by the time that a backend is. */
export function withHeadStart(clip: Clip): Clip & AsyncDisposable {
  const decoder = clip.frames(0);
  const first = decoder.next();
  // Its fault is heard by whoever reads the frame.
  first.catch(() => {});
  let isTaken = false;

  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    if (start > 0 || isTaken) return yield* clip.frames(start);
    isTaken = true;
    try {
      const { done, value } = await first;
      if (!done) yield value;
      yield* decoder;
    } finally {
      await decoder.return();
    }
  }
  return { ...clip, frames, [Symbol.asyncDispose]: async () => void (await decoder.return()) };
}
