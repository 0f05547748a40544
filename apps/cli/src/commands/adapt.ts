import { formatBytes } from "@rescale/analysis/text";
import { adaptFile, adaptPlaylist } from "@rescale/library/operations";
import type { Request } from "@rescale/library/request";
import { Command } from "commander";
import { depthWords } from "../depth.ts";
import { jsonOption, withFlagsOf } from "../options.ts";
import { printableJson } from "../printable.ts";
import { Terminal } from "../terminal.ts";

async function run(
  source: string,
  encode: string,
  output: string | undefined,
  { json, ...options }: Request<"adapt"> & { json?: boolean },
): Promise<void> {
  const terminal = new Terminal(options);
  const { session, onProgress } = terminal;
  if (output === undefined) {
    const result = await adaptPlaylist(session, source, encode, { ...options, onProgress });
    const { file, rungs, backend, damage } = result;
    terminal.print(json ? printableJson(result) : rungs.map(({ name, reason }) => `${name}: ${reason}`).join("\n\n"));
    if (json) terminal.checkSource(damage);
    else terminal.printResult(`${file}: the sidecar that ${encode} now names, on ${backend}`, damage);
    return;
  }
  const result = await adaptFile(session, source, encode, output, { ...options, onProgress });
  const { file, bytes, label, backend, reason, damage } = result;
  terminal.print(json ? printableJson(result) : reason);
  if (json) terminal.checkSource(damage);
  else terminal.printResult(`${file}: ${formatBytes(bytes)}, ${label}${depthWords(result)}, on ${backend}`, damage);
}

export const adaptCommand = withFlagsOf("adapt", new Command("adapt"))
  .description("add adapted weights to an encode from any encoder, and change none of its packets")
  .argument("<SOURCE>", "what was encoded: a video file, a folder of PNG or JPEG frames, or - for stdin")
  .argument("<ENCODE>", "an encode of all its frames, at its size or down to a quarter of each side; or a master.m3u8")
  .argument("[OUT]", "an .mp4, or an .mkv; a playlist takes none, and gets a sidecar beside it")
  .addOption(jsonOption)
  .action(run);
