export { GOALS, type Goal, isWorthTrying } from "./choose.ts";
export { type Fit, type FitRequest, fitToSize } from "./fit.ts";
