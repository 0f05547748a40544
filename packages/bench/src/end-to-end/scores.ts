// The model cards' tables, from `rescale eval --json`.

import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { promisify } from "node:util";
import type { Report } from "@rescale/library";
import type { Setup } from "./benchmark.ts";
import { CARDS } from "./cards.ts";
import { bold, formatDb, heading, mean, row } from "./table.ts";
import { RESCALE } from "./workbench.ts";

/** By their headings. One that was not measured is NaN. */
type Figures = Record<string, number>;

export interface ScoreTable {
  /** By the clips' paths. */
  rows: Map<string, Figures>;
  means: Figures;
}

/** If RESCALE_REPORTS names a folder, each report is kept there, and is not measured again. */
async function evaluate(clip: string, flags: string): Promise<Report> {
  const folder = process.env.RESCALE_REPORTS;
  const kept = folder && join(folder, flags.replaceAll("--", "").replaceAll(" ", "_"), `${basename(clip)}.json`);
  if (kept && existsSync(kept)) return JSON.parse(readFileSync(kept, "utf8"));

  console.error(`rescale eval ${basename(clip)} ${flags}`);
  const [node, cli] = RESCALE;
  const args = [cli, "eval", clip, ...flags.split(" "), "--backend", "native", "--json"];
  const { stdout } = await promisify(execFile)(node, args, { maxBuffer: 2 ** 30 });
  if (kept) {
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(kept, stdout);
  }
  return JSON.parse(stdout);
}

const reports = new Map<string, Promise<Report>>();

export function reportOf(clip: string, flags: string): Promise<Report> {
  const key = `${clip} ${flags}`;
  const report = reports.get(key) ?? evaluate(clip, flags);
  reports.set(key, report);
  return report;
}

export async function scoreTableOf(name: string, clips: string[]): Promise<ScoreTable> {
  const columns = Object.entries(CARDS[name]);
  const rows = new Map<string, Figures>();
  for (const clip of clips) {
    const figures: Figures = {};
    for (const [title, { flags, read }] of columns) figures[title] = read(await reportOf(clip, flags)) ?? Number.NaN;
    rows.set(clip, figures);
  }
  const meanOf = (title: string): number => mean([...rows.values()].map((figures) => figures[title]));
  return { rows, means: Object.fromEntries(columns.map(([title]) => [title, meanOf(title)])) };
}

export function asMarkdown({ rows, means }: ScoreTable): string {
  return [
    heading("Clip", ...Object.keys(means)),
    ...[...rows].map(([clip, figures]) => row(parse(clip).name, ...Object.values(figures).map(formatDb))),
    row(...["Mean", ...Object.values(means).map(formatDb)].map(bold)),
  ].join("\n");
}

export async function* scores({ clips, isWanted }: Setup): AsyncIterable<string> {
  for (const name of Object.keys(CARDS).filter(isWanted))
    yield `${name}\n\n${asMarkdown(await scoreTableOf(name, clips))}\n`;
}
