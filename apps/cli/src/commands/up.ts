import { statSync } from "node:fs";
import { extname, join } from "node:path";
import {
  CHAIN_MARK,
  frameCount,
  InputError,
  type RestoredContainer,
  requireTag,
  SmallVideo,
  writeRestoredVideo,
} from "@rescale/core";
import { Command } from "commander";
import { findModel, shippedModels, withSeed } from "../models.ts";
import { backendOption, forceOption, type RunOptions, scaleOption, seedOption } from "../options.ts";
import { Output } from "../output.ts";
import { writePngFolder } from "../png-folder.ts";
import { Workbench } from "../workbench.ts";

function containerOf(path: string): RestoredContainer | "folder" {
  if (/[/\\]$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) return "folder";
  const extension = extname(path).slice(1).toLowerCase();
  if (extension === "mp4" || extension === "mkv") return extension;
  throw new InputError(`${path} must end in .mp4, .mkv (lossless) or / (a folder of PNG frames)`);
}

async function up(input: string, path: string, options: RunOptions & { model?: string; seed?: number }): Promise<void> {
  const container = containerOf(path);
  const output = await Output.claim(path, container === "folder" ? "folder" : "file", input, options.force);
  const bench = new Workbench(output.parent);
  const clip = await bench.open(input);
  const tag = requireTag(clip);
  if (options.scale !== undefined && options.scale !== tag.model.scale) {
    throw new InputError(
      `${clip.name} was shrunk by ${tag.model.scale}, so it cannot be restored with --scale ${options.scale}`,
    );
  }
  // The tag's own id means the version that the tag names, which need not be the newest.
  const ownId = (tag.after ? tag.after.id + CHAIN_MARK : "") + tag.model.id;
  const other = options.model === ownId ? undefined : options.model;
  const maker = other ? await findModel(other, tag.model.scale) : (await shippedModels()).makerOf(tag, clip.name);
  const [model] = withSeed([maker], options.seed);

  await using small = new SmallVideo(clip, model);
  const context = await bench.start(options.backend, [model]);
  if (container === "folder") {
    const frames = join(bench.scratch, "frames");
    await writePngFolder(frames, small.restoration(context), context);
    await output.accept(frames);
  } else {
    await output.accept(await writeRestoredVideo(small.restoration(context), container, context));
  }
  bench.progress.clear();
  const { format, timing } = small.original;
  console.log(
    `${path}: ${frameCount(timing)} frames of ${format.width}×${format.height}, ${model.info.label}, on ${context.backend.name}`,
  );
}

export const upCommand = new Command("up")
  .description("restore a small video")
  .argument("<IN>", "a file that down or the studio exported")
  .argument("<OUT>", "an .mp4, a lossless .mkv, or a folder (name/) for PNG frames")
  .option("--model <ID>", "the package that made IN, if it is not a shipped one")
  .addOption(scaleOption)
  .addOption(seedOption)
  .addOption(backendOption)
  .addOption(forceOption)
  .action(up);
