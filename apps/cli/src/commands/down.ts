import { GOALS } from "@rescale/analysis/fit";
import { describeEncoding, formatBytes, parseBytes, parseSeconds } from "@rescale/analysis/text";
import { type CodecName, DEFAULT_ENCODER_SETTINGS, DEFAULT_QP, encoderOf, encodingFrom } from "@rescale/core/media";
import { DEFAULT_MODEL } from "@rescale/core/model";
import type * as Api from "@rescale/library";
import { AUTO_DEFAULTS, GOAL_METRIC_OPTIONS, planShrink } from "@rescale/library/operations";
import { Command, Option } from "commander";
import { runBatch } from "../batch.ts";
import {
  adaptOption,
  argument,
  audioOption,
  backendOption,
  choiceOption,
  codecOptions,
  damageOption,
  degradingBlurOption,
  forceOption,
  locationOption,
  scaleOptions,
} from "../options.ts";
import { claimAll, inputsAndOutput, pathsIn } from "../paths.ts";
import { Terminal } from "../terminal.ts";

async function down(paths: string[], options: Api.ShrinkOptions & { codec?: CodecName }): Promise<void> {
  const { inputs, out } = inputsAndOutput(paths);
  const outputs =
    inputs.length > 1 ? pathsIn(out, inputs, `.${encoderOf({ codec: options.codec ?? "hevc" }).container}`) : [out];
  const terminal = new Terminal(options);
  const here = await planShrink(terminal.session, outputs[0], { ...options, onProgress: terminal.onProgress });
  if (inputs.length > 1) await claimAll(outputs, inputs, "file", options.force);

  function onResult({ file, bytes, label, codec, backend, damage, reason }: Api.ShrinkResult): void {
    const how =
      codec.codec === "copy" ? "not encoded again" : `${describeEncoding(encodingFrom(codec))}, on ${backend}`;
    terminal.printResult(`${file}: ${formatBytes(bytes)}, ${label}, ${how}`, damage);
    if (reason) terminal.print(reason);
  }
  await runBatch(
    { inputs, outputs, here, onResult, work: { operation: "shrink", firstOutput: outputs[0], options } },
    terminal,
  );
}

const sizeOption = new Option(
  "--size <8MB>",
  "the most that the file may take; a clip that fits is copied, and any other gets the best scale and bitrates",
)
  .argParser(argument(parseBytes))
  .conflicts(["qp", "crf", "bitrate"]);

const goalOption = choiceOption(
  "--for <goal>",
  "where the picture should be best (default: any-player with --size, and otherwise restored)",
  GOALS,
);

const metricOption = choiceOption(
  "--metric <name>",
  "what --size and auto choose by (default: psnr-plane-y, which psnr-y also means here)",
  [...GOAL_METRIC_OPTIONS.keys()],
);

const trimOptions = ["start", "end"].map((edge) =>
  new Option(`--${edge} <time>`, `the ${edge} of the part to keep, as in 90 or 1:30`).argParser(argument(parseSeconds)),
);

export const downCommand = new Command("down")
  .description("shrink a clip to a small video that restores itself")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "video files, folders of PNG or JPEG frames, or - for stdin; then an .mp4, a lossless .mkv, or for several a folder",
  )
  .option(
    "--model <ID>",
    `a model's name or a package's path, a chain such as tvrn+selfc-codec, or auto for what restores best (default: auto; for an .mkv, ${DEFAULT_MODEL})`,
  )
  .action(down);

const codecFlags = codecOptions({
  codec: "(default: lossless for .mkv, hevc for .mp4)",
  qp: `the quantiser (default with a named model: ${DEFAULT_QP})`,
  crf: `constant quality, in place of --qp (default without a named model: ${AUTO_DEFAULTS.level})`,
  defaultPreset: `${AUTO_DEFAULTS.preset}, or ${DEFAULT_ENCODER_SETTINGS.preset} with a named model and no --size`,
});
for (const option of [
  ...codecFlags,
  sizeOption,
  goalOption,
  metricOption,
  adaptOption,
  ...scaleOptions("the small video's height"),
  ...trimOptions,
  audioOption,
  degradingBlurOption,
  locationOption,
  backendOption,
  forceOption,
  damageOption,
])
  downCommand.addOption(option);
