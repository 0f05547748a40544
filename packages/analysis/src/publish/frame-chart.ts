import type { FrameScore } from "@rescale/metrics";
import { isExact } from "@rescale/metrics";
import { scaleLinear } from "d3-scale";
import { DASHES, THEMES } from "../report/chart.ts";
import { element, holding, text } from "../report/markup.ts";
import { type Metric, titleOf } from "../report/metrics.ts";

export interface FrameSeries {
  label: string;
  frames: (FrameScore & { frame: number })[];
}

const WIDTH = 900;
const LEFT = 64;
const TOP = 28;
const BOTTOM = 200;
const LEGEND_ROW = 18;

/** A metric frame by frame, as SVG. Undefined if there is nothing to draw. Exact frames leave a gap. */
export function drawFrameChart(series: FrameSeries[], metric: Metric): string | undefined {
  const { grid, text: ink, muted, series: colours } = THEMES.light;
  const lines = series.map(({ frames }) =>
    frames.filter((score) => typeof score[metric] === "number" && !isExact(score)),
  );
  const all = lines.flat();
  if (all.length === 0) return undefined;
  const extent = (read: (score: FrameSeries["frames"][number]) => number): number[] =>
    [Math.min, Math.max].map((pick) => all.reduce((most, score) => pick(most, read(score)), read(all[0])));
  const x = scaleLinear(
    extent(({ frame }) => frame),
    [LEFT, WIDTH - 24],
  );
  const y = scaleLinear(
    extent((score) => score[metric] ?? 0),
    [BOTTOM, TOP],
  ).nice(4);
  const drawn = lines.map((line, index) => {
    const stroke = {
      stroke: colours[index % colours.length],
      "stroke-width": 1.5,
      "stroke-dasharray": DASHES[index % DASHES.length],
    };
    const steps = line.map((score, at) => {
      const point = `${x(score.frame).toFixed(1)} ${y(score[metric] ?? 0).toFixed(1)}`;
      return line[at - 1]?.frame === score.frame - 1 ? `L${point}` : `M${point}h0`;
    });
    const legendY = BOTTOM + 36 + index * LEGEND_ROW;
    return element("g", { fill: "none", "stroke-linecap": "round" }, [
      element("path", { d: `${steps.join("")}M${LEFT} ${legendY}h26`, ...stroke }),
      text(series[index].label, { x: LEFT + 34, y: legendY + 4, fill: ink }),
    ]);
  });
  const height = BOTTOM + 36 + series.length * LEGEND_ROW;
  return element("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", fill: muted, "font-size": 12 }, [
    holding("title", `${titleOf(metric)} for each frame`),
    text(titleOf(metric), { x: LEFT, y: 14, fill: ink, "font-weight": 600 }),
    ...y
      .ticks(4)
      .flatMap((score) => [
        element("path", { d: `M${LEFT} ${y(score).toFixed(1)}H${WIDTH - 24}`, stroke: grid }),
        text(y.tickFormat(4)(score), { x: LEFT - 7, y: y(score) + 4, "text-anchor": "end" }),
      ]),
    ...x
      .ticks()
      .filter(Number.isInteger)
      .map((frame) => text(String(frame), { x: x(frame), y: BOTTOM + 16, "text-anchor": "middle" })),
    ...drawn,
  ]);
}
