import { ladderAsText } from "@rescale/analysis/publish";
import { makeLadder } from "@rescale/library/operations";
import type { Request } from "@rescale/library/request";
import { Command } from "commander";
import { jsonOption, withFlagsOf } from "../options.ts";
import { printableJson } from "../printable.ts";
import { Terminal } from "../terminal.ts";

async function run(
  input: string,
  folder: string,
  { json, ...options }: Request<"ladder"> & { json?: boolean },
): Promise<void> {
  const terminal = new Terminal(options);
  const result = await makeLadder(terminal.session, input, folder, { ...options, onProgress: terminal.onProgress });
  const { file, report, unfinished, damage } = result;
  terminal.warnOf(damage);
  if (json) terminal.print(printableJson(result));
  // Nothing but the names, since a job queue reads them.
  else if (options.plan) for (const name of unfinished) terminal.print(name);
  else if (report) terminal.print(`${ladderAsText(report)}\n\n${file} is ready. rescale play shows it.`);
  else if (unfinished.length > 0) terminal.print(`The rung is finished. Still to be made: ${unfinished.join(", ")}`);
  else terminal.print("All rungs are finished. The same command without --only packages them.");
}

export const ladderCommand = withFlagsOf("ladder", new Command("ladder"))
  .description("make a title into an HLS stream that any player plays, and that ours restores")
  .argument("<IN>", "a video file, a folder of PNG or JPEG frames, or - for stdin")
  .argument("<FOLDER>", "gets master.m3u8, its renditions, the weights, index.html and report.json")
  .addOption(jsonOption)
  .action(run);
