import type * as Api from "@rescale/library";
import { planRestore } from "@rescale/library/operations";
import { Command } from "commander";
import { runBatch } from "../batch.ts";
import {
  audioOption,
  backendOption,
  blurOption,
  choiceOption,
  codecOptions,
  forceOption,
  locationOption,
  scaleOptions,
  seedOption,
} from "../options.ts";
import { claimAll, inputsAndOutput, pathsIn } from "../paths.ts";
import { Terminal } from "../terminal.ts";

const ENDINGS = { mp4: ".mp4", mkv: ".mkv", y4m: ".y4m", png: "/" };

async function up(
  paths: string[],
  { to, ...options }: Api.RestoreOptions & { to?: keyof typeof ENDINGS },
): Promise<void> {
  const { inputs, out } = inputsAndOutput(paths);
  const intoFolder = inputs.length > 1 || to !== undefined;
  const outputs = intoFolder ? pathsIn(out, inputs, ENDINGS[to ?? "mp4"]) : [out];
  const terminal = new Terminal(options);
  const here = await planRestore(terminal.session, outputs[0], { ...options, onProgress: terminal.onProgress });
  if (intoFolder) await claimAll(outputs, inputs, to === "png" ? "folder" : "file", options.force);

  function onResult({ file, frames, width, height, label, backend, damage }: Api.RestoreResult): void {
    terminal.printResult(`${file}: ${frames} frames of ${width}×${height}, ${label}, on ${backend}`, damage);
  }
  await runBatch(
    { inputs, outputs, here, onResult, work: { operation: "restore", firstOutput: outputs[0], options } },
    terminal,
  );
}

export const upCommand = new Command("up")
  .description("restore a small video, or upscale any")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "exports, or for an upscaler any clips; then an .mp4, a lossless .mkv, a .y4m, or a folder (name/) for PNG frames",
  )
  .addOption(
    choiceOption(
      "--to <format>",
      "what each input becomes in the folder OUT (default for several: mp4)",
      Object.keys(ENDINGS),
    ),
  )
  .option(
    "--model <ID>",
    "an upscaler (ristn, md-avsr), the model for a file without a tag (live or cleanup for a plain encode), or a package",
  )
  .option("--ignore-damage", "restore what is left of a damaged export, and exit 0 even if an input is damaged")
  .addOption(seedOption)
  .addOption(blurOption("for md-avsr: the blur to undo (default: a guess from the clip)"))
  .addOption(locationOption)
  .addOption(backendOption)
  .addOption(forceOption)
  .action(up);

for (const option of [
  ...scaleOptions("the restored video's height"),
  ...codecOptions({ codec: "for an .mp4 (default: h264)", qp: "the quantiser (default: 12)" }),
  audioOption,
])
  upCommand.addOption(option);
