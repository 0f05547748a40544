import { statSync } from "node:fs";
import { extname } from "node:path";
import {
  type CodecSettings,
  DEFAULT_LOSSY,
  DEFAULT_MODEL,
  describeCodec,
  extensionOf,
  fitToSize,
  formatBytes,
  InputError,
  isWorthFitting,
  lossyWarning,
  type Model,
  nameWithScale,
  parseBytes,
  writeSmallVideo,
} from "@rescale/core";
import { Command, Option } from "commander";
import { findModels, shippedModels, withBlur } from "../models.ts";
import {
  backendOption,
  type CodecOptions,
  codecOptions,
  codecSettings,
  degradingBlurOption,
  forceOption,
  type RunOptions,
  scaleOption,
} from "../options.ts";
import { Output } from "../output.ts";
import { forEachInput, inputsAndOutput, pathsIn } from "../queue.ts";
import { Workbench } from "../workbench.ts";

interface Options extends CodecOptions, RunOptions {
  model?: string;
  size?: number;
}

function settingsFor(path: string, options: Options): CodecSettings {
  const extension = extname(path).toLowerCase();
  const codec = options.codec ?? (extension === ".mkv" ? "lossless" : "hevc");
  const needed = `.${extensionOf({ codec })}`;
  if (extension !== needed) {
    throw new InputError(
      `${path} must end in ${options.codec ? `${needed} for ${codec}` : ".mp4 (HEVC) or .mkv (lossless)"}`,
    );
  }
  if (options.size && codec === "lossless") throw new InputError("--size needs hevc or h264 in an .mp4, not lossless");
  const [settings, ...others] = codecSettings(codec, options, [DEFAULT_LOSSY.qp]);
  if (others.length) throw new InputError("down takes one --qp; eval takes several");
  return settings;
}

/** With `--size` and no `--model`, every method that could win is tried. */
async function modelsFor({ model, scale, size }: Options): Promise<Model[]> {
  if (model || !size) return findModels([model ?? DEFAULT_MODEL], scale);
  if (scale) throw new InputError("--size chooses the scale itself, unless --model is bicubic or lanczos");
  return (await shippedModels()).listWithFactors().filter(isWorthFitting);
}

async function down(paths: string[], options: Options): Promise<void> {
  const { inputs, out } = inputsAndOutput(paths);
  const models = withBlur(await modelsFor(options), options.blur);
  const ending = `.${extensionOf({ codec: options.codec ?? "hevc" })}`;
  const targets = inputs.length > 1 ? await pathsIn(out, inputs, ending) : [out];
  const asked = settingsFor(targets[0], options);
  const outputs = await Promise.all(targets.map((path) => Output.claim(path, "file", inputs, options.force)));
  const bench = new Workbench(outputs[0].parent);
  void bench.warmUp(options.backend, models);

  await forEachInput(inputs, async (input, index) => {
    const source = await bench.open(input);
    const context = await bench.start(options.backend, models, source.video.format);
    const fit =
      options.size && asked.codec !== "lossless"
        ? await fitToSize(source, { size: options.size, models, encoder: asked }, context)
        : undefined;
    await outputs[index].accept(
      fit?.file ?? (await writeSmallVideo(source, { model: models[0], settings: asked }, context)),
    );
    bench.progress.clear();

    const { model, settings } = fit ?? { model: models[0].info, settings: asked };
    const warning = index === 0 && lossyWarning(model, settings);
    if (warning) console.error(`note: ${warning}`);
    const size = formatBytes(statSync(targets[index]).size);
    console.log(
      `${targets[index]}: ${size}, ${nameWithScale(model)}, ${describeCodec(settings)}, on ${context.backend.name}`,
    );
    if (fit) console.log(fit.reason);
  });
}

const sizeOption = new Option("--size <8MB>", "fill 90% to 100% of this size, with the method that restores best")
  .argParser(parseBytes)
  .conflicts("qp");

export const downCommand = new Command("down")
  .description("shrink a clip to a small video that restores itself")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "video files or folders of PNG frames; then an .mp4, a lossless .mkv, or for several a folder",
  )
  .option(
    "--model <ID>",
    `a model's id or a package's path, or a chain such as tvrn+selfc-codec (default: ${DEFAULT_MODEL})`,
  )
  .action(down);

const codecFlags = codecOptions(
  "(default: lossless for .mkv, hevc for .mp4)",
  `the quantiser (default: ${DEFAULT_LOSSY.qp})`,
);
for (const option of [...codecFlags, sizeOption, scaleOption, degradingBlurOption, backendOption, forceOption])
  downCommand.addOption(option);
