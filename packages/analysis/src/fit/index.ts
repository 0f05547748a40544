export { type Fit, fitToSize, isWorthFitting } from "./fit.ts";
