export { AUDIENCES, type Audience } from "../measure/viewing.ts";
export { networksToTry } from "./candidates.ts";
export { DEFAULT_EFFORT, EFFORT_TABLE, EFFORTS, type Effort } from "./effort.ts";
export { type Plan, type PlannedMethod, plan } from "./plan.ts";
export { PLAN_METRICS, type PlanMetric, type PlanRequest } from "./request.ts";
