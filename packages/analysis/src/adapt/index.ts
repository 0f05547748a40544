export { type Carried, carriedBy, restoringFor } from "./carried.ts";
export type { Adaptation, FitContext, Watcher } from "./fine-tuning.ts";
