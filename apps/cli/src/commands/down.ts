import { statSync } from "node:fs";
import { extname } from "node:path";
import {
  DEFAULT_LOSSY,
  DEFAULT_MODEL,
  describeCodec,
  extensionOf,
  formatBytes,
  InputError,
  lossyWarning,
  writeSmallVideo,
} from "@rescale/core";
import { Command } from "commander";
import { findModels } from "../models.ts";
import {
  backendOption,
  type CodecOptions,
  codecOptions,
  codecSettings,
  forceOption,
  type RunOptions,
  scaleOption,
} from "../options.ts";
import { Output } from "../output.ts";
import { Workbench } from "../workbench.ts";

async function down(
  input: string,
  path: string,
  options: CodecOptions & RunOptions & { model: string },
): Promise<void> {
  const extension = extname(path).toLowerCase();
  const codec = options.codec ?? (extension === ".mkv" ? "lossless" : "hevc");
  const needed = `.${extensionOf({ codec })}`;
  if (extension !== needed) {
    throw new InputError(
      `${path} must end in ${options.codec ? `${needed} for ${codec}` : ".mp4 (HEVC) or .mkv (lossless)"}`,
    );
  }
  const [settings, ...others] = codecSettings(codec, options, [DEFAULT_LOSSY.qp]);
  if (others.length) throw new InputError("down takes one --qp; eval takes several");
  const [model] = await findModels([options.model], options.scale);
  const output = await Output.claim(path, "file", input, options.force);

  const bench = new Workbench(output.parent);
  const source = await bench.open(input);
  const context = await bench.start(options.backend, [model]);
  await output.accept(await writeSmallVideo(source, model, settings, context));
  bench.progress.clear();
  const warning = lossyWarning(model.info, settings);
  if (warning) console.error(`note: ${warning}`);
  const { label, spatialFactor } = model.info;
  console.log(
    `${path}: ${formatBytes(statSync(path).size)}, ${label} ×${spatialFactor}, ${describeCodec(settings)}, on ${context.backend.name}`,
  );
}

export const downCommand = new Command("down")
  .description("shrink a clip to a small video that restores itself")
  .argument("<IN>", "a video file, or a folder of numbered PNG frames")
  .argument("<OUT>", "an .mp4, or an .mkv for lossless")
  .option("--model <ID>", "a model's id, or a package's path", DEFAULT_MODEL)
  .action(down);

const codecFlags = codecOptions(
  "(default: lossless for .mkv, hevc for .mp4)",
  `the quantiser (default: ${DEFAULT_LOSSY.qp})`,
);
for (const option of [...codecFlags, scaleOption, backendOption, forceOption]) downCommand.addOption(option);
