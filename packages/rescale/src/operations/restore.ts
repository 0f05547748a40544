import { labelOf } from "@rescale/analysis/text";
import type { Container } from "@rescale/core/media";
import { exactNameOf, joinLinks } from "@rescale/core/model";
import {
  chooseRestorer,
  noteExtrasLeftOut,
  type Restorer,
  readTag,
  SmallVideo,
  type Tag,
  writeRestoredVideo,
} from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { type Clip, frameCount } from "@rescale/core/video";
import type * as Api from "../../index.d.ts";
import { checkConditions, findModel } from "./models.ts";
import { checkOptions, extensionOf, restoreOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Run, Session } from "./session.ts";

function formatOf(output: string, platform: Platform): Container | "frames" {
  const extension = extensionOf(output);
  if (platform.isFolder(output)) return "frames";
  if (extension === "mp4" || extension === "mkv") return extension;
  throw new RescaleError("invalid-option", `${output} must end in .mp4, .mkv (lossless) or / (a folder of PNG frames)`);
}

/** The tag's own ids mean the versions that the tag names, which need not be the newest. */
function asksForTagModel(given: Api.ModelOption, tag: Tag): boolean {
  return given === joinLinks(tag, ({ id }) => id);
}

async function restorerFor(clip: Clip, platform: Platform, options: Api.RestoreOptions): Promise<Restorer> {
  const { model: given, scale, seed, blur } = options;
  const tag = readTag(clip);
  const followsTag = given === undefined || (tag && asksForTagModel(given, tag));
  const asked = followsTag ? undefined : await findModel(platform, given, tag?.model.scale);
  const restorer = await chooseRestorer(clip, await platform.shippedModels(), { model: asked, seed, blur });
  const { info } = restorer.model;
  if (scale !== undefined && scale !== info.scale)
    throw new RescaleError(
      "invalid-option",
      `${clip.name} is enlarged by ${info.scale}, so it cannot take --scale ${scale}`,
    );
  checkConditions([restorer.model], options);
  return restorer;
}

/** Checks the options once, and gives what restores one input to an output of the kind that `firstOutput` is. */
export async function planRestore(
  session: Session,
  firstOutput: string,
  given?: Api.RestoreOptions,
): Promise<(input: Api.Input, output: string) => Promise<Api.RestoreResult>> {
  const options = checkOptions(restoreOptions, given);
  const format = formatOf(firstOutput, session.platform);

  async function restore(run: Run): Promise<Api.RestoreResult> {
    const { clip, workspace, notes } = run;
    const { model, suggestedBlur } = await restorerFor(clip, session.platform, options);
    if (suggestedBlur !== undefined && options.blur === undefined)
      run.note(`${clip.name} looks blurred by σ ${suggestedBlur}; --blur sets another value`);

    await using small = new SmallVideo(clip, model);
    const { width, height } = small.original.format;
    return await run.onBackend([model], { width, height }, async (context) => {
      const restoration = small.restoration({ ...context, ignoreDamage: options.ignoreDamage });
      if (format === "frames") await noteExtrasLeftOut(restoration, context);
      const delivered = await (format === "frames"
        ? workspace.deliverFrames(restoration, context)
        : workspace.deliver(await writeRestoredVideo(restoration, format, context)));
      return {
        ...{ ...delivered, width, height, frames: frameCount(small.original.timing) },
        ...{ model: exactNameOf(model.info), label: labelOf(model.info), backend: context.backend.name },
        ...{ damage: clip.damage ?? null, notes },
      };
    });
  }
  const kind = format === "frames" ? "folder" : "file";
  return (input, name) => session.process({ input, output: { name, kind }, options }, restore);
}
