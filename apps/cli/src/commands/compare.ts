import type * as Api from "@rescale/library";
import { compareFiles } from "@rescale/library/operations";
import { Command, Option } from "commander";
import { backendOption, damageOption, forceOption, jsonOption, scoringOptions } from "../options.ts";
import { printableJson } from "../printable.ts";
import { filesAsText } from "../report-text.ts";
import { Terminal } from "../terminal.ts";

async function run(
  source: string,
  files: string[],
  { json, ...options }: Api.CompareOptions & { json?: boolean },
): Promise<void> {
  const terminal = new Terminal(options);
  const report = await compareFiles(terminal.session, source, files, { ...options, onProgress: terminal.onProgress });
  terminal.print(json ? printableJson(report) : filesAsText(report));
  terminal.checkSource(report.damage);
  for (const { damage } of report.results) terminal.warnOf(damage);
}

const offsetOption = new Option(
  "--offset <N,…>",
  "added to a source frame's number to find it in a file; one, or one for each file (default: auto)",
);

export const compareCommand = new Command("compare")
  .description("score any encodes against their source")
  .argument("<SOURCE>", "a video file, a folder of PNG or JPEG frames, or - for stdin")
  .argument("<FILE...>", "encodes of it, of any size; one of our exports is scored as played and as restored")
  .action(run);

for (const option of [
  ...scoringOptions("also write a row for each frame of each file"),
  offsetOption,
  backendOption,
  jsonOption,
  forceOption,
  damageOption,
])
  compareCommand.addOption(option);
