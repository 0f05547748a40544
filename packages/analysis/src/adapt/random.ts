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
