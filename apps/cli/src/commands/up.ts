import { statSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { extname, join } from "node:path";
import {
  blurred,
  CHAIN_MARK,
  type Clip,
  frameCount,
  InputError,
  isMakerOf,
  type Model,
  type RestoredContainer,
  readTag,
  SmallVideo,
  suggestBlur,
  whyNotRestorable,
  writeRestoredVideo,
} from "@rescale/core";
import { Command, Option } from "commander";
import { findModel, shippedModels, withBlur, withSeed } from "../models.ts";
import { backendOption, blurOption, forceOption, type RunOptions, scaleOption, seedOption } from "../options.ts";
import { Output } from "../output.ts";
import { writePngFolder } from "../png-folder.ts";
import { forEachInput, inputsAndOutput, pathsIn } from "../queue.ts";
import { Workbench } from "../workbench.ts";

type Container = RestoredContainer | "folder";

const ENDINGS = { mp4: ".mp4", mkv: ".mkv", png: "/" };

function containerOf(path: string): Container {
  if (/[/\\]$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) return "folder";
  const extension = extname(path).slice(1).toLowerCase();
  if (extension === "mp4" || extension === "mkv") return extension;
  throw new InputError(`${path} must end in .mp4, .mkv (lossless) or / (a folder of PNG frames)`);
}

interface Options extends RunOptions {
  model?: string;
  seed?: number;
  to?: keyof typeof ENDINGS;
}

/** The model that made the file, or the upscaler that is asked for. */
async function modelFor(clip: Clip, { model: name, scale }: Options): Promise<Model> {
  const [tag, catalogue] = [readTag(clip), await shippedModels()];
  // The tag's own id means the version that the tag names, which need not be the newest.
  const ownId = tag && (tag.after ? tag.after.id + CHAIN_MARK : "") + tag.model.id;
  const model =
    name && name !== ownId ? await findModel(name, tag?.model.scale) : tag && catalogue.makerOf(tag, clip.name);
  if (!model || (model.info.job === "rescale" && !isMakerOf(tag, model))) {
    const offers = catalogue.upscalers().map(({ info }) => `--model ${info.id} (×${info.spatialFactor})`);
    throw new InputError(`${whyNotRestorable(clip)}. To upscale any video, use ${offers.join(" or ")}`);
  }
  if (scale === undefined || scale === model.info.spatialFactor) return model;
  throw new InputError(`${clip.name} is enlarged by ${model.info.spatialFactor}, so it cannot take --scale ${scale}`);
}

async function blurFor(clip: Clip, model: Model): Promise<number | undefined> {
  const tag = readTag(clip);
  if (!model.info.blurRange || isMakerOf(tag, model)) return tag?.blur;
  const blur = await suggestBlur(clip);
  console.error(`note: ${clip.name} looks blurred by σ ${blur}; --blur sets another value`);
  return blur;
}

async function restore(
  input: string,
  output: Output,
  container: Container,
  bench: Workbench,
  options: Options,
): Promise<void> {
  const clip = await bench.open(input);
  const [asked] = withBlur(withSeed([await modelFor(clip, options)], options.seed), options.blur);
  const model = options.blur === undefined ? blurred(asked, await blurFor(clip, asked)) : asked;

  await using small = new SmallVideo(clip, model);
  const context = await bench.start(options.backend, [model], small.original.format);
  if (container === "folder") {
    const frames = join(await mkdtemp(join(bench.scratch, "png-")), "frames");
    await writePngFolder(frames, small.restoration(context), context);
    await output.accept(frames);
  } else {
    await output.accept(await writeRestoredVideo(small.restoration(context), container, context));
  }
  bench.progress.clear();
  const { format, timing } = small.original;
  console.log(
    `${output.path}: ${frameCount(timing)} frames of ${format.width}×${format.height}, ${model.info.label}, on ${context.backend.name}`,
  );
}

async function up(paths: string[], options: Options): Promise<void> {
  const { inputs, out } = inputsAndOutput(paths);
  const targets = inputs.length > 1 || options.to ? await pathsIn(out, inputs, ENDINGS[options.to ?? "mp4"]) : [out];
  const container = containerOf(targets[0]);
  const kind = container === "folder" ? "folder" : "file";
  const outputs = await Promise.all(targets.map((path) => Output.claim(path, kind, inputs, options.force)));
  const bench = new Workbench(outputs[0].parent);
  await forEachInput(inputs, (input, index) => restore(input, outputs[index], container, bench, options));
}

export const upCommand = new Command("up")
  .description("restore a small video, or upscale any")
  .usage("[options] <IN...> <OUT>")
  .argument(
    "<paths...>",
    "exports, or for an upscaler any clips; then an .mp4, a lossless .mkv, or a folder (name/) for PNG frames",
  )
  .addOption(
    new Option("--to <format>", "what each input becomes in the folder OUT (default for several: mp4)").choices(
      Object.keys(ENDINGS),
    ),
  )
  .option("--model <ID>", "an upscaler (ristn, md-avsr), or the package that made IN if it is not a shipped one")
  .addOption(scaleOption)
  .addOption(seedOption)
  .addOption(blurOption("for md-avsr: the blur to undo (default: a guess from the clip)"))
  .addOption(backendOption)
  .addOption(forceOption)
  .action(up);
