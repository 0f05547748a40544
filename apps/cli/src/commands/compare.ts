import type * as Api from "@rescale/library";
import { compareFiles } from "@rescale/library/operations";
import { Command, InvalidArgumentError, Option } from "commander";
import { backendOption, forceOption, jsonOption, scoringOptions } from "../options.ts";
import { filesAsText } from "../report-text.ts";
import { Terminal } from "../terminal.ts";

async function run(
  source: string,
  files: string[],
  { json, ...options }: Api.CompareOptions & { json?: boolean },
): Promise<void> {
  const terminal = new Terminal();
  const report = await compareFiles(terminal.session, source, files, { ...options, onProgress: terminal.onProgress });
  terminal.print(json ? JSON.stringify(report, null, 2) : filesAsText(report));
  for (const { damage } of [report, ...report.results]) terminal.warnOf(damage);
}

function readOffset(text: string): number | null {
  if (/^\s*auto\s*$/.test(text)) return null;
  if (/^\s*[+-]?\d+\s*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number of frames, or auto.");
}

const offsetOption = new Option(
  "--offset <N,…>",
  "added to a source frame's number to find it in a file; one, or one for each file (default: auto)",
).argParser((text) => text.split(",").map(readOffset));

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
])
  compareCommand.addOption(option);
