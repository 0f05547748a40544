import { describeEncoding, formatBytes } from "@rescale/analysis/text";
import { encoderOf, encodingFrom } from "@rescale/core/media";
import { planShrink, type ShrinkResult } from "@rescale/library/operations";
import type { Request } from "@rescale/library/request";
import { Command } from "commander";
import { runBatch } from "../batch.ts";
import { depthWords } from "../depth.ts";
import { jsonOption, withFlagsOf } from "../options.ts";
import { claimAll, inputsAndOutput, pathsIn } from "../paths.ts";
import { printableJson } from "../printable.ts";
import { Terminal } from "../terminal.ts";

async function down(paths: string[], { json, ...options }: Request<"shrink"> & { json?: boolean }): Promise<void> {
  const { inputs, out } = inputsAndOutput(paths);
  const outputs =
    inputs.length > 1 ? pathsIn(out, inputs, `.${encoderOf({ codec: options.codec ?? "hevc" }).container}`) : [out];
  const terminal = new Terminal(options);
  const here = await planShrink(terminal.session, outputs[0], { ...options, onProgress: terminal.onProgress });
  if (inputs.length > 1) await claimAll(outputs, inputs, "file", options.force);

  const results: ShrinkResult[] = [];
  function print(result: ShrinkResult): void {
    const { file, bytes, label, codec, backend, damage, reason } = result;
    const how =
      codec.codec === "copy" ? "not encoded again" : `${describeEncoding(encodingFrom(codec))}, on ${backend}`;
    terminal.printResult(`${file}: ${formatBytes(bytes)}, ${label}${depthWords(result)}, ${how}`, damage);
    if (reason) terminal.print(reason);
  }
  const onResult = json ? (result: ShrinkResult): void => void results.push(result) : print;
  await runBatch(
    { inputs, outputs, here, onResult, work: { operation: "shrink", firstOutput: outputs[0], options } },
    terminal,
  );
  if (results.length > 0) terminal.print(printableJson(inputs.length > 1 ? results : results[0]));
  for (const { damage } of results) terminal.checkSource(damage);
}

export const downCommand = withFlagsOf("shrink", new Command("down"))
  .description("shrink a clip to a small video that restores itself")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "video files, folders of PNG or JPEG frames, or - for stdin; then an .mp4, a lossless .mkv, or for several a folder",
  )
  .addOption(jsonOption)
  .action(down);
