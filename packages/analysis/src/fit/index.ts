export { writeAuto } from "./auto.ts";
export { GOALS, type Goal, networksToTry } from "./choose.ts";
export { type Copy, copyIfItFits } from "./copy.ts";
export { type Fit, type FitRequest, fitToSize } from "./fit.ts";
export { writeAdapted } from "./write.ts";
export { GOAL_METRICS, type GoalMetric } from "./yardstick.ts";
