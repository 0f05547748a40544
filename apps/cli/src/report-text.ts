import {
  type Curve,
  compareCurves,
  curvesOf,
  formatScore,
  groupByModel,
  METRIC_IDS,
  METRICS,
  type Metric,
  meanScore,
  type Point,
  pairWithBaselines,
  type Report,
  rateValueOf,
  sum,
} from "@rescale/analysis/report";
import { describeEncoder, describeRate, formatKbit, rateHeading } from "@rescale/analysis/text";
import { encodingFrom } from "@rescale/core/media";
import { type FrameScore, isExact } from "@rescale/metrics";
import { oneLine } from "./failure.ts";
import { formatTable } from "./table.ts";

function pointTable(curves: Curve[]): string {
  const dropsFrames = curves.some(({ points }) => points[0].between);
  const both = (score: Pick<FrameScore, "psnrY" | "psnrRgb"> | null, digits: number): string =>
    score ? `${score.psnrY.toFixed(digits)} / ${score.psnrRgb.toFixed(digits)}` : "–";
  const rows = curves.flatMap(({ label, points }) =>
    points.toReversed().map((point) => [
      label,
      String(rateValueOf(point) ?? "–"),
      String(point.bytes),
      point.bitsPerPixel.toFixed(4),
      point.kbitPerSecond.toFixed(1),
      ...METRIC_IDS.map((metric) => formatScore(point[metric], metric)),
      Object.values(point.psnrPlanes)
        .map((psnr) => psnr.toFixed(2))
        .join(" / "),
      point.spread.toFixed(2),
      ...(dropsFrames ? [both(point.between, 2)] : []),
      both(point.smallVideo, 1),
    ]),
  );
  const names = METRIC_IDS.map((metric) => METRICS[metric].name);
  const byFrame = ["spread", ...(dropsFrames ? ["between Y / RGB"] : [])];
  return formatTable(
    [
      [
        "method",
        rateHeading(encodingFrom(curves[0].points[0].codec)),
        "bytes",
        "bpp",
        "kbit/s",
        ...names,
        "planes Y / U / V",
        ...byFrame,
        "small Y / RGB",
      ],
      ...rows,
    ],
    1,
  );
}

function comparisonSections(curves: Curve[], metric: Metric): string[] {
  const deltas = pairWithBaselines(curves).map(({ curve, baseline }) => ({
    names: [curve.label, baseline.label],
    ...compareCurves(curve, baseline, metric),
  }));
  if (deltas.length === 0) return [];
  const rows = deltas.map(({ names, quality, rate }) => [
    ...names,
    formatScore(quality, metric),
    rate?.toFixed(1) ?? "–",
  ]);
  return [
    formatTable([["method", "against", `BD-${METRICS[metric].name}`, "BD-rate %"], ...rows], 2),
    deltas.flatMap(({ names, note }) => (note ? `${names.join(" against ")}: ${note}` : [])).join("\n"),
  ];
}

function hullRow(point: Point, metric: Metric): string[] {
  return [
    point.label,
    describeRate(encodingFrom(point.codec)),
    `${formatKbit(point.kbitPerSecond)} kbit/s`,
    formatScore(point[metric], metric),
  ];
}

/** A report as `eval` prints it. */
export function reportAsText({ clip, backend, results, notes, hull, metric, summary }: Report): string {
  const curves = curvesOf(results);
  const frames = `frames ${clip.firstFrame}-${clip.firstFrame + clip.frames - 1} of ${clip.width}×${clip.height}`;
  const sections = [
    `${clip.name}: ${frames}, through ${describeEncoder(encodingFrom(results[0].codec))}, on ${backend.name} (${backend.device})`,
    pointTable(groupByModel(results)),
    notes.map((note) => `${oneLine(note)}.`).join("\n"),
    ...comparisonSections(curves, metric),
    hull.length > 0 &&
      `The convex hull:\n${formatTable(
        hull.map((place) => hullRow(results[place], metric)),
        2,
      )}`,
    summary,
  ];
  return sections.filter(Boolean).join("\n\n");
}

/** The means of the points that every clip has. A clip that every method restores exactly would only add the ceiling. */
export function meansAsText(all: Report[]): string {
  const reports = all.filter(({ results }) => !results.every(isExact));
  if (reports.length === 0) return "Every method restores every clip exactly.";
  const leftOut = reports.length < all.length ? `; ${all.length - reports.length} restored exactly, and left out` : "";
  const keyOf = (point: Point): string => [point.name, point.hash, rateValueOf(point)].join();
  const rows = reports[0].results.flatMap((first) => {
    const points = reports.flatMap(({ results }) => results.find((point) => keyOf(point) === keyOf(first)) ?? []);
    if (points.length < reports.length) return [];
    const [mean, bytes] = [meanScore(points), sum(points.map((point) => point.bytes))];
    return [
      [
        first.label,
        String(rateValueOf(first) ?? "–"),
        String(bytes),
        ...METRIC_IDS.map((id) => formatScore(mean[id], id)),
      ],
    ];
  });
  const heading = [
    "method",
    rateHeading(encodingFrom(reports[0].results[0].codec)),
    "bytes in all",
    ...METRIC_IDS.map((id) => METRICS[id].name),
  ];
  return `Means of ${reports.length} clips${leftOut}\n\n${formatTable([heading, ...rows], 1)}`;
}
