export { type Carried, carriedBy } from "./carried.ts";
export type { Adaptation, Watcher } from "./fine-tuning.ts";
