export { type Chart, type ChartContents, canDraw, chartAsSvg, drawChart, type FilePoint } from "./chart.ts";
export { countedScores, describeExactFrames, exactFramesOf, meanOfInexact } from "./counted-frames.ts";
export {
  chartAsCsv,
  csvOf,
  filesAsCsv,
  framesAsCsv,
  LAST_COLUMNS,
  pointColumns,
  pointRows,
  pointsAsCsv,
  type Row,
} from "./csv.ts";
export { type Curve, compareCurves, curvesOf, pairWithBaselines, tooSmallFor } from "./curves.ts";
export {
  clipMeans,
  formatScore,
  isVmaf,
  METRIC_IDS,
  METRICS,
  type Metric,
  meanScore,
  metricsIn,
  optionOf,
  spreadOf,
  sum,
  titleOf,
  usualMetric,
} from "./metrics.ts";
export { buildReport, type Overview, overviewOf, type Report, vmafCaveat } from "./report.ts";
export { type Measurement, type PartialMeasurement, type Point, rateOf, scoredFramesOf } from "./result.ts";
export { linesOfRungs } from "./rungs.ts";
export { describeSaving, formatSaving, percentSaved, type Saving } from "./saving.ts";
export type { Standing } from "./standing.ts";
export { describeSample, linesOf, type Verdict, type Verdicts } from "./verdict.ts";
