export { searchPlain } from "./best-plain.ts";
export type { ScoringOptions } from "./comparison.ts";
export {
  type Aim,
  aimOf,
  baselinesToMatch,
  encodingToMatch,
  type Match,
  matchBytes,
  measureMatch,
} from "./equal-bytes.ts";
export { measureMethod, RoundTrip, type RoundTripOptions } from "./round-trip.ts";
export { DEFAULT_QPS, Sweep } from "./sweep.ts";
