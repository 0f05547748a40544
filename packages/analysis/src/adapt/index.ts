export type { Adaptation, Watcher } from "./adapter.ts";
export { type Carried, carriedBy } from "./carried.ts";
