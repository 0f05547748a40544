// The rate–distortion chart as SVG text. The studio shows the same drawing that it and the CLI export.

import { encodingFrom } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import type { Size } from "@rescale/core/video";
import { type FrameScore, isExact } from "@rescale/metrics";
import { scaleLinear, scaleLog } from "d3-scale";
import type { LadderReport } from "../ladder/report.ts";
import { describeEncoders, rateHeading } from "../text/labels.ts";
import { formatKbit } from "../text/units.ts";
import { type Curve, curvesOf } from "./curves.ts";
import { convexHull } from "./hull.ts";
import { element, escapeMarkup, text } from "./markup.ts";
import { type Metric, titleOf } from "./metrics.ts";
import type { Report } from "./report.ts";
import { type Point, rateValueOf } from "./result.ts";
import { linesOfRungs } from "./rungs.ts";
import { linesOf } from "./verdict.ts";

export const THEMES = {
  light: {
    paper: "#ffffff",
    grid: "#e3e5e8",
    text: "#1c2024",
    muted: "#60646c",
    series: ["#0072b2", "#d55e00", "#8e4ec6", "#00875f", "#c2298a", "#8a6d00", "#60646c"],
  },
  dark: {
    paper: "#0b0c0e",
    grid: "#23262c",
    text: "#e6e8eb",
    muted: "#9ba3ae",
    series: ["#5eb1ff", "#ffb259", "#c9a7ff", "#4cd6a4", "#ff8dcc", "#e8dc5a", "#9ba3ae"],
  },
};

/** Curves differ in their dashes too, for print and for those who see fewer colours. */
export const DASHES = ["none", "7 5", "1 5", "12 4 2 4"];
const MARGIN = { left: 64, right: 24, top: 52, bottom: 46 };
const LEGEND_ROW = 19;
const MIN_TICK_GAP = 48;
/** No wider than this, on average, is a character of the chart's font. */
const CHARACTER_WIDTH = 6.5;

/** Somebody's own encode. */
export type FilePoint = FrameScore & { label: string; kbitPerSecond: number | null };

/** What a chart shows beside a report's curves, and of them. */
export interface ChartContents {
  files?: FilePoint[];
  ladder?: LadderReport;
  /** Whether a point is drawn. A curve keeps its colour and its place in the legend without any. */
  shows?(point: Point, curve: Curve): boolean;
}

export interface ChartOptions extends ChartContents, Size {
  metric: Metric;
  theme: keyof typeof THEMES;
  /** Sentences that go under the chart, and add to its height. */
  caption?: string[];
}

export interface Chart {
  svg: string;
  /** Where each point is drawn. */
  spots: { x: number; y: number; curve: Curve; point: Point }[];
}

export function canDraw(file: FilePoint, metric: Metric): boolean {
  return file.kbitPerSecond !== null && typeof file[metric] === "number" && !isExact(file);
}

/** Draws the curves, the files and the rungs, of which there must be one or more, with scores in `metric`. */
export function drawChart(
  all: Curve[],
  clip: Pick<Report["clip"], "name" | "firstFrame" | "frames"> & { partial?: boolean },
  { width, height, metric, theme, files: given = [], ladder, shows = () => true, caption = [] }: ChartOptions,
): Chart {
  const curves = all.map((curve) => ({ ...curve, points: curve.points.filter((point) => shows(point, curve)) }));
  const { paper, grid, text: ink, muted, series } = THEMES[theme];
  const { left, top } = MARGIN;
  const right = width - MARGIN.right;
  const bottom = height - MARGIN.bottom;
  const points = curves.flatMap((curve) => curve.points);
  const files = given.filter((file) => canDraw(file, metric));
  const rungLines = ladder ? linesOfRungs(ladder, metric) : [];
  const rungs = rungLines.flatMap((line) => line.marks);
  const rates = [...points, ...files, ...rungs].map((point) => point.kbitPerSecond ?? 0);
  const scores = [...[...points, ...files].map((point) => point[metric] ?? 0), ...rungs.map(({ score }) => score)];
  const air = 0.03 * (Math.max(...scores) - Math.min(...scores) || Math.max(...scores));
  const x = scaleLog([Math.min(...rates) / 1.15, Math.max(...rates) * 1.15], [left, right]);
  const y = scaleLinear([Math.min(...scores) - air, Math.max(...scores) + 2 * air], [bottom, top]);
  const spots = curves.flatMap((curve) =>
    curve.points.map((point) => ({ x: x(point.kbitPerSecond), y: y(point[metric] ?? 0), curve, point })),
  );

  let lastLabelAt = Number.NEGATIVE_INFINITY;
  const rateAxis = x.ticks().flatMap((rate) => {
    const line = element("path", { d: `M${x(rate).toFixed(1)} ${top}V${bottom}`, stroke: grid });
    if (x(rate) - lastLabelAt < MIN_TICK_GAP) return line;
    lastLabelAt = x(rate);
    return [line, text(formatKbit(rate), { x: x(rate), y: bottom + 16, "text-anchor": "middle" })];
  });
  const scoreTicks = (bottom - top) / MIN_TICK_GAP;
  const scoreAxis = y
    .ticks(scoreTicks)
    .flatMap((score) => [
      element("path", { d: `M${left} ${y(score).toFixed(1)}H${right}`, stroke: grid }),
      text(y.tickFormat(scoreTicks)(score), { x: left - 7, y: y(score) + 4, "text-anchor": "end" }),
    ]);

  const lines = curves.map((curve, index) => {
    const colour = series[index % series.length];
    const stroke = { stroke: colour, "stroke-width": 2, "stroke-dasharray": DASHES[index % DASHES.length] };
    const own = spots.filter((spot) => spot.curve === curve);
    const legendY = top + 14 + index * LEGEND_ROW;
    return element("g", { fill: colour, "stroke-linecap": "round" }, [
      element("polyline", {
        points: own.map((spot) => [spot.x.toFixed(1), spot.y.toFixed(1)]).join(" "),
        fill: "none",
        ...stroke,
      }),
      ...own.flatMap((spot) => [
        element("circle", { cx: spot.x, cy: spot.y, r: 3.5 }),
        text(String(rateValueOf(spot.point) ?? ""), {
          x: spot.x - 5,
          y: spot.y - 6,
          "font-size": 10,
          "text-anchor": "end",
        }),
      ]),
      element("path", { d: `M${left + 12} ${legendY}h26`, ...stroke }),
      text(curve.label, { x: left + 46, y: legendY + 4, fill: ink }),
    ]);
  });

  const diamond = (cx: number, cy: number): string =>
    element("path", { d: `M${cx.toFixed(1)} ${(cy - 6).toFixed(1)}l6 6-6 6-6-6z` });
  const marks = files.map((file, index) => {
    const legendY = top + 14 + (curves.length + index) * LEGEND_ROW;
    return element("g", { fill: series[(curves.length + index) % series.length] }, [
      diamond(x(file.kbitPerSecond ?? 0), y(file[metric] ?? 0)),
      diamond(left + 25, legendY),
      text(file.label, { x: left + 46, y: legendY + 4, fill: ink }),
    ]);
  });

  const ladders = rungLines.map((line, index) => {
    const place = curves.length + files.length + index;
    const colour = series[place % series.length];
    const legendY = top + 14 + place * LEGEND_ROW;
    const own = line.marks.map((mark) => ({ x: x(mark.kbitPerSecond), y: y(mark.score), label: mark.label }));
    const square = (cx: number, cy: number): string => element("rect", { x: cx - 4, y: cy - 4, width: 8, height: 8 });
    const path = own.map((spot) => [spot.x.toFixed(1), spot.y.toFixed(1)]).join(" ");
    return element("g", { class: "rungs", fill: colour }, [
      element("polyline", { points: path, fill: "none", stroke: colour }),
      ...own.flatMap((spot) => [
        square(spot.x, spot.y),
        text(spot.label, { x: spot.x + 5, y: spot.y + 15, "font-size": 10 }),
      ]),
      square(left + 25, legendY),
      text(line.label, { x: left + 46, y: legendY + 4, fill: ink }),
    ]);
  });

  const hull = convexHull(curves, metric).map((point) =>
    [x(point.kbitPerSecond), y(point[metric] ?? 0)].map((place) => place.toFixed(1)),
  );
  const hullY = top + 14 + (curves.length + files.length + rungLines.length) * LEGEND_ROW;
  const band = { fill: "none", stroke: muted, "stroke-width": 9, "stroke-opacity": "0.3", "stroke-linejoin": "round" };
  const hullParts = [
    element("polyline", { points: hull.join(" "), ...band }),
    element("path", { d: `M${left + 12} ${hullY}h26`, ...band }),
    text("Convex hull", { x: left + 46, y: hullY + 4, fill: ink }),
  ];

  const encodings = points.map(({ codec }) => encodingFrom(codec));
  const remarks = [
    `Frames ${clip.firstFrame}–${clip.firstFrame + clip.frames - 1}`,
    points[0] && `${describeEncoders(encodings)} · labels are ${rateHeading(encodings)}`,
    clip.partial && "not all points measured",
  ];
  const captionLine = new RegExp(
    `\\S.{0,${Math.max(1, Math.floor((right - left) / CHARACTER_WIDTH))}}(?!\\S)|\\S+`,
    "g",
  );
  const captionLines = caption.flatMap((sentence) => sentence.match(captionLine) ?? []);
  const fullHeight = height + LEGEND_ROW * captionLines.length;
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height: fullHeight,
    viewBox: `0 0 ${width} ${fullHeight}`,
  };
  const svg = element("svg", { ...root, fill: muted, "font-family": "Inter, system-ui, sans-serif", "font-size": 12 }, [
    element("title", {}, [escapeMarkup(`${titleOf(metric)} against bitrate for ${clip.name}`)]),
    element("rect", { width, height: fullHeight, fill: paper }),
    text(clip.name, { x: left, y: 22, fill: ink, "font-size": 14, "font-weight": 600 }),
    text(remarks.filter(Boolean).join(" · "), { x: left, y: 40 }),
    ...rateAxis,
    ...scoreAxis,
    text("Video bitrate, kbit/s", { x: (left + right) / 2, y: height - 10, "text-anchor": "middle" }),
    text(titleOf(metric), { transform: `translate(15 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }),
    element("g", {}, hull.length > 0 ? hullParts : []),
    ...lines,
    ...marks,
    ...ladders,
    ...captionLines.map((line, index) =>
      text(line, { class: "verdict", x: left, y: height + 10 + index * LEGEND_ROW, fill: ink }),
    ),
  ]);
  return { svg, spots };
}

/** The chart as a file of its own. */
export function chartAsSvg({ results, clip, metric, complete, verdict }: Report, contents: ChartContents = {}): string {
  const curves = curvesOf(results);
  if (curves.length === 0)
    throw new RescaleError("invalid-input", `every method restores ${clip.name} exactly, so there is no curve to draw`);
  const options = { width: 900, height: 560, metric, theme: "light", caption: linesOf(verdict) } as const;
  return `${drawChart(curves, { ...clip, partial: !complete }, { ...options, ...contents }).svg}\n`;
}
