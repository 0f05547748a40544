/** From 0 up to 1. */
export type Random = () => number;

/** The same numbers in every run, so that a clip always gets the same patches. */
export function seededRandom(): Random {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Where `count` runs of `length` start among `total` frames: each anywhere in its stretch, since an even step could meet only one kind of frame. */
export function spreadStarts(total: number, count: number, length = 1): number[] {
  const random = seededRandom();
  return Array.from({ length: count }, (_, run) => {
    const [first, end] = [run, run + 1].map((edge) => Math.floor((edge * total) / count));
    return first + Math.floor(random() * (end - first - length + 1));
  });
}
