export { canDraw, chartAsSvg, drawChart, type FilePoint } from "./chart.ts";
export { countedScores, describeExactFrames, exactFramesOf, meanOfInexact } from "./counted-frames.ts";
export { type Cell, formatRows, framesAsCsv, pointRows, pointsAsCsv } from "./csv.ts";
export {
  type Curve,
  compareCurves,
  curvesOf,
  describeExactPoints,
  describeWinners,
  pairWithBaselines,
  tooSmallFor,
} from "./curves.ts";
export {
  formatScore,
  isVmaf,
  METRIC_IDS,
  METRICS,
  type Metric,
  meanScore,
  optionOf,
  spreadOf,
  sum,
  titleOf,
  usualMetric,
} from "./metrics.ts";
export { buildReport, type Report } from "./report.ts";
export { type Measurement, type PartialMeasurement, type Point, pointOf, rateOf, scoredFramesOf } from "./result.ts";
export { type Standing, standing } from "./verdict.ts";
