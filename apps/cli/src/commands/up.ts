import { planRestore, type RestoreResult } from "@rescale/library/operations";
import type { Request } from "@rescale/library/request";
import { choice } from "@rescale/library/request";
import { Command } from "commander";
import { runBatch } from "../batch.ts";
import { depthWords } from "../depth.ts";
import { flagFor, withFlagsOf } from "../options.ts";
import { claimAll, inputsAndOutput, pathsIn } from "../paths.ts";
import { Terminal } from "../terminal.ts";

const ENDINGS = { mp4: ".mp4", mkv: ".mkv", y4m: ".y4m", png: "/" };

async function up(
  paths: string[],
  { to, ...options }: Request<"restore"> & { to?: keyof typeof ENDINGS },
): Promise<void> {
  const { inputs, out } = inputsAndOutput(paths);
  const intoFolder = inputs.length > 1 || to !== undefined;
  const outputs = intoFolder ? pathsIn(out, inputs, ENDINGS[to ?? "mp4"]) : [out];
  const terminal = new Terminal(options);
  const here = await planRestore(terminal.session, outputs[0], { ...options, onProgress: terminal.onProgress });
  if (intoFolder) await claimAll(outputs, inputs, to === "png" ? "folder" : "file", options.force);

  function onResult(result: RestoreResult): void {
    const { file, frames, width, height, label, backend, damage } = result;
    terminal.printResult(
      `${file}: ${frames} frames of ${width}×${height}${depthWords(result)}, ${label}, on ${backend}`,
      damage,
    );
  }
  await runBatch(
    { inputs, outputs, here, onResult, work: { operation: "restore", firstOutput: outputs[0], options } },
    terminal,
  );
}

const toOption = flagFor("to", {
  value: choice(Object.keys(ENDINGS)),
  help: "what each input becomes in the folder OUT",
  default: "mp4 for several",
});

export const upCommand = withFlagsOf("restore", new Command("up"))
  .description("restore a small video, or upscale any")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "exports or playlists, or for an upscaler any clips; then an .mp4, a lossless .mkv, a .y4m, or a folder (name/) for PNG frames",
  )
  .addOption(toOption)
  .action(up);
