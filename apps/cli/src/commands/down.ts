import { describeEncoding, formatBytes, parseBytes } from "@rescale/analysis/text";
import { DEFAULT_QP, ENCODERS, encodingFrom } from "@rescale/core/media";
import { DEFAULT_MODEL } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type * as Api from "@rescale/library";
import { planShrink } from "@rescale/library/operations";
import { Command, Option } from "commander";
import { runBatch } from "../batch.ts";
import {
  backendOption,
  codecOptions,
  degradingBlurOption,
  forceOption,
  locationOption,
  scaleOption,
} from "../options.ts";
import { claimAll, inputsAndOutput, pathsIn } from "../paths.ts";
import { Terminal } from "../terminal.ts";

type Flags = Omit<Api.ShrinkOptions, "qp"> & { qp?: number[] };

async function down(paths: string[], { qp: qps = [], ...flags }: Flags): Promise<void> {
  if (qps.length > 1) throw new RescaleError("invalid-option", "down takes one --qp; eval takes several");
  const { inputs, out } = inputsAndOutput(paths);
  const outputs = inputs.length > 1 ? pathsIn(out, inputs, `.${ENCODERS[flags.codec ?? "hevc"].container}`) : [out];
  const terminal = new Terminal();
  const options = { ...flags, qp: qps[0] };
  const here = await planShrink(terminal.session, outputs[0], { ...options, onProgress: terminal.onProgress });
  if (inputs.length > 1) await claimAll(outputs, inputs, "file", flags.force);

  function onResult({ file, bytes, label, codec, backend, damage, reason }: Api.ShrinkResult): void {
    terminal.printResult(
      `${file}: ${formatBytes(bytes)}, ${label}, ${describeEncoding(encodingFrom(codec))}, on ${backend}`,
      damage,
    );
    if (reason) terminal.print(reason);
  }
  await runBatch(
    { inputs, outputs, here, onResult, work: { operation: "shrink", firstOutput: outputs[0], options } },
    terminal,
  );
}

const sizeOption = new Option("--size <8MB>", "fill 90% to 100% of this size, with the method that restores best")
  .argParser(parseBytes)
  .conflicts("qp");

export const downCommand = new Command("down")
  .description("shrink a clip to a small video that restores itself")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "video files, folders of PNG or JPEG frames, or - for stdin; then an .mp4, a lossless .mkv, or for several a folder",
  )
  .option(
    "--model <ID>",
    `a model's name or a package's path, or a chain such as tvrn+selfc-codec (default: ${DEFAULT_MODEL})`,
  )
  .action(down);

const codecFlags = codecOptions(
  "(default: lossless for .mkv, hevc for .mp4)",
  `the quantiser (default: ${DEFAULT_QP})`,
);
for (const option of [
  ...codecFlags,
  sizeOption,
  scaleOption,
  degradingBlurOption,
  locationOption,
  backendOption,
  forceOption,
])
  downCommand.addOption(option);
