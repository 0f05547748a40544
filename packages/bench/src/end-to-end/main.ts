// The benchmarks of the whole product, as `scripts/bench.js` runs them. They use only what a user has.

import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Benchmark, Tools } from "./benchmark.ts";
import { clipsAt, tinyClip } from "./clips.ts";
import { commands } from "./commands.ts";
import { firstMinute } from "./first-minute.ts";
import { fit } from "./fit.ts";
import { liveAdapted, liveAuto, liveGeneric } from "./live.ts";
import { player } from "./player.ts";
import { release } from "./release.ts";
import { scores } from "./scores.ts";
import { vmaf } from "./vmaf.ts";
import { DEMO, Workbench } from "./workbench.ts";

export const BENCHMARKS: Record<string, Benchmark> = {
  commands,
  release,
  "first-minute": firstMinute,
  vmaf,
  fit,
  "live-auto": liveAuto,
  "live-generic": liveGeneric,
  "live-adapted": liveAdapted,
  player,
  scores,
};

const OPTIONS = {
  only: { type: "string", default: "" },
  peer: { type: "string" },
  levels: { type: "string" },
  screenshots: { type: "string" },
  software: { type: "boolean", default: false },
  short: { type: "boolean", default: false },
} as const;

export async function main(words: string[], tools: Tools): Promise<void> {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const { values, positionals } = parseArgs({ args: words.slice(0, end), options: OPTIONS, allowPositionals: true });
  const [name, ...paths] = positionals;
  if (!Object.hasOwn(BENCHMARKS, name))
    throw new Error(`name a benchmark: ${Object.keys(BENCHMARKS).join(", ")}. See docs/speed.md`);
  const levels = values.levels?.split(",").map(Number);
  if (levels?.some(Number.isNaN)) throw new Error("--levels takes numbers, as in 22,30");

  using bench = new Workbench();
  const clips = paths.length > 0 ? paths.flatMap((path) => clipsAt(resolve(path))) : [DEMO];
  const only = new RegExp(values.only);
  const lines = BENCHMARKS[name]({
    ...tools,
    ...values,
    bench,
    clips: values.short ? [tinyClip(bench, clips[0])] : clips,
    isWanted: (row) => only.test(row),
    levels,
    flags: words.slice(end + 1),
  });
  for await (const line of lines) console.log(line);
}
