export { chartAsSvg, drawChart } from "./chart.ts";
export { framesAsCsv, pointsAsCsv } from "./csv.ts";
export { type Curve, compareCurves, curvesOf, describeWinners, pairWithBaselines, tooSmallFor } from "./curves.ts";
export { formatScore, METRIC_IDS, METRICS, type Metric, meanScore, spreadOf, sum, titleOf } from "./metrics.ts";
export { buildReport, type Report } from "./report.ts";
export { judgesOnlyBetween, meanBetween, type PartialMeasurement, type Point, rateOf, rateValueOf } from "./result.ts";
