export { compareFiles } from "./compare.ts";
export { planEvaluate } from "./evaluate.ts";
export { describeModels } from "./list-models.ts";
export { findModels } from "./models.ts";
export { GOAL_METRIC_OPTIONS, METRIC_OPTIONS } from "./options.ts";
export { packOn } from "./pack.ts";
export { planRestore } from "./restore.ts";
export { Session } from "./session.ts";
export { planShrink } from "./shrink.ts";
