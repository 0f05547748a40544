import { reportAsText } from "@rescale/analysis/publish";
import { compareFiles } from "@rescale/library/operations";
import type { Request } from "@rescale/library/request";
import { Command } from "commander";
import { jsonOption, withFlagsOf } from "../options.ts";
import { printableJson } from "../printable.ts";
import { Terminal } from "../terminal.ts";

async function run(
  source: string,
  files: string[],
  { json, ...options }: Request<"compare"> & { json?: boolean },
): Promise<void> {
  const terminal = new Terminal(options);
  const report = await compareFiles(terminal.session, source, files, { ...options, onProgress: terminal.onProgress });
  terminal.print(json ? printableJson(report) : reportAsText(report));
  terminal.checkSource(report.damage);
  for (const { damage } of report.results) terminal.warnOf(damage);
}

export const compareCommand = withFlagsOf("compare", new Command("compare"))
  .description("score any encodes against their source")
  .argument("<SOURCE>", "a video file, a folder of PNG or JPEG frames, or - for stdin")
  .argument(
    "<FILE...>",
    "encodes of it, of any size, or playlists; one of our exports is scored as played and as restored",
  )
  .addOption(jsonOption)
  .action(run);
