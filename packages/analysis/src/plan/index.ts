export { AUDIENCES, type Audience } from "../measure/viewing.ts";
export { networkToTry, withoutPadding } from "./candidates.ts";
export { MP4_CODECS } from "./copy.ts";
export { DEFAULT_EFFORT, EFFORT_TABLE, EFFORTS, type Effort } from "./effort.ts";
export { type Plan, type PlannedMethod, plan } from "./plan.ts";
export type { Savings } from "./reason.ts";
export { PLAN_METRICS, type PlanMetric, type PlanRequest, type Target } from "./request.ts";
