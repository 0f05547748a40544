// The benchmarks of the whole product, as `scripts/bench.js` runs them. They use only what a user has.

import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Effort } from "@rescale/analysis/plan";
import type { Exit } from "@rescale/core/model";
import type { Benchmark, Tools } from "./benchmark.ts";
import { clipsAt, tinyClip } from "./clips.ts";
import { commands } from "./commands.ts";
import { effort } from "./effort.ts";
import { firstMinute } from "./first-minute.ts";
import { fit } from "./fit.ts";
import { joined } from "./joined.ts";
import { Kept } from "./kept.ts";
import { ladder } from "./ladder.ts";
import { type Codec, PLAIN_ENCODERS } from "./plain.ts";
import { player } from "./player.ts";
import { release } from "./release.ts";
import { saving } from "./saving.ts";
import { scores } from "./scores.ts";
import { studioFit } from "./studio-fit.ts";
import { vmaf } from "./vmaf.ts";
import { DEMO, Workbench } from "./workbench.ts";

export const BENCHMARKS: Record<string, Benchmark> = {
  commands,
  release,
  "first-minute": firstMinute,
  vmaf,
  fit,
  "studio-fit": studioFit,
  saving,
  joined,
  effort,
  ladder,
  player,
  scores,
};

const EXITS: Exit[] = ["full", "light"];

const OPTIONS = {
  only: { type: "string", default: "" },
  peer: { type: "string" },
  levels: { type: "string" },
  codec: { type: "string", default: "h264" },
  effort: { type: "string" },
  exits: { type: "string", default: EXITS.join() },
  vmaf: { type: "string", default: "1" },
  keep: { type: "string" },
  screenshots: { type: "string" },
  software: { type: "boolean", default: false },
  short: { type: "boolean", default: false },
} as const;

function oneOf<Choice extends string>(choices: readonly Choice[], flag: string, given: string): Choice {
  if (!choices.includes(given as Choice)) throw new Error(`${flag} takes ${choices.join(", ")}`);
  return given as Choice;
}

export async function main(words: string[], tools: Tools): Promise<void> {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const { values, positionals } = parseArgs({ args: words.slice(0, end), options: OPTIONS, allowPositionals: true });
  const [name, ...paths] = positionals;
  if (!Object.hasOwn(BENCHMARKS, name))
    throw new Error(`name a benchmark: ${Object.keys(BENCHMARKS).join(", ")}. See docs/speed.md`);
  const levels = values.levels?.split(",").map(Number);
  if (levels?.some(Number.isNaN)) throw new Error("--levels takes numbers, as in 22,30");
  if (!/^\d+$/.test(values.vmaf))
    throw new Error("--vmaf takes a whole number: 9 scores one frame in nine, and 0 none");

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
    codec: oneOf(Object.keys(PLAIN_ENCODERS) as Codec[], "--codec", values.codec),
    // The product refuses any other.
    effort: (values.effort ?? (values.short ? "fast" : "best")) as Effort,
    exits: values.exits.split(",").map((exit) => oneOf(EXITS, "--exits", exit)),
    vmaf: Number(values.vmaf),
    kept: new Kept(resolve(values.keep ?? bench.at("kept"))),
    flags: words.slice(end + 1),
  });
  for await (const line of lines) console.log(line);
}
