// A report as one HTML file, which needs nothing else and loads nothing.

import type { Bytes, Size } from "@rescale/core/video";
import { encode } from "fast-png";
import { strFromU8 } from "fflate";
import { element, escapeMarkup, holding } from "../report/markup.ts";
import type { Metric } from "../report/metrics.ts";
import type { WorstFrame } from "../report/quality.ts";
import { drawFrameChart, type FrameSeries } from "./frame-chart.ts";
import style from "./page.css?raw";
import type { Table } from "./table.ts";

export interface Page {
  title: string;
  verdict: string[];
  notes: string[];
  /** As SVG. */
  curves?: string;
  tables: Table[];
  metrics: Metric[];
  /** Their worst frames are numbered as in the source. */
  series: (FrameSeries & { worst?: WorstFrame[] })[];
  facts: Record<string, string | undefined>;
  command: string;
}

const SCRIPT = 'addEventListener("input",({target})=>target.parentNode.style.setProperty("--split",target.value+"%"))';
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function pngOf(rgba: Bytes, { width, height }: Size): string {
  const png = encode({ width, height, channels: 3, data: rgba.filter((_, index) => index % 4 < 3) });
  return `data:image/png;base64,${btoa(strFromU8(png, true))}`;
}

function figureOf(label: string, { frame, psnrY, area, reference, distorted }: WorstFrame): string {
  const part = `${area.width}×${area.height} pixels at ${area.x}, ${area.y}`;
  return element("figure", {}, [
    element("img", { src: pngOf(reference, area), alt: "The source" }, null),
    element("img", { src: pngOf(distorted, area), alt: label }, null),
    element("input", { type: "range", "aria-label": "A/B slider" }, null),
    holding("figcaption", `Frame ${frame}, ${psnrY.toFixed(2)} dB, ${part}. Left: the source. Right: ${label}.`),
  ]);
}

export function tableAsHtml({ heading, rows, textColumns }: Table): string {
  const line = (cells: string[], name: string): string =>
    element(
      "tr",
      {},
      cells.map((cell, column) => holding(name, cell, column < textColumns ? { class: "text" } : {})),
    );
  return element("div", { class: "wide", tabindex: 0 }, [
    element("table", {}, [line(heading, "th"), ...rows.map((row) => line(row, "td"))]),
  ]);
}

const section = (heading: string, parts: string[]): string[] =>
  parts.length > 0 ? [holding("h2", heading), ...parts] : [];

export function pageAsHtml({ title, verdict, notes, curves, tables, metrics, series, facts, command }: Page): string {
  const known = Object.entries(facts).flatMap(([name, value]) =>
    value ? [holding("dt", name), holding("dd", value)] : [],
  );
  const scores = tables.map(tableAsHtml);
  if (curves) scores.unshift(curves);
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    element("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }, null),
    `<title>${escapeMarkup(title)}</title><style>${style}</style><main>`,
    holding("h1", title),
    ...verdict.map((sentence) => holding("p", sentence, { class: "verdict" })),
    element(
      "ul",
      { class: "notes" },
      notes.map((note) => holding("li", `${note}.`)),
    ),
    ...section("Scores", scores),
    ...section(
      "Frame by frame",
      metrics.flatMap((metric) => drawFrameChart(series, metric) ?? []),
    ),
    ...section(
      "The worst frames, by PSNR-Y",
      series.flatMap(({ label, worst = [] }) => worst.map((frame) => figureOf(label, frame))),
    ),
    ...section("Settings and versions", [
      element("dl", {}, known),
      holding("p", "This command reproduces the report:"),
      holding("pre", command),
    ]),
    `</main><script>${SCRIPT}</script></html>\n`,
  ].join("\n");
}
