export type { ScoringOptions } from "./comparison.ts";
export { type Aim, aimOf, type Match, matchBytes, measureMatch } from "./equal-bytes.ts";
export { measureMethod, RoundTrip } from "./round-trip.ts";
export { DEFAULT_QPS, Sweep, type SweepSummary } from "./sweep.ts";
