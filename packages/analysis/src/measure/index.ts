export { measureMethod, RoundTrip } from "./round-trip.ts";
export { DEFAULT_QPS, Sweep } from "./sweep.ts";
