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
export { measureMethod, RoundTrip } from "./round-trip.ts";
export { DEFAULT_QPS, Sweep } from "./sweep.ts";
