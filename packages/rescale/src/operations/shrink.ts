import { comparableModels } from "@rescale/analysis/baselines";
import { fitToSize, isWorthFitting } from "@rescale/analysis/fit";
import { labelWithScale, lossyWarning, parseBytes } from "@rescale/analysis/text";
import { DEFAULT_QP, ENCODERS, type Encoding, fieldsOf, isLossy } from "@rescale/core/media";
import { DEFAULT_MODEL, exactNameOf, type Model } from "@rescale/core/model";
import { writeSmallVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type * as Api from "../../index.d.ts";
import { findModels, withConditions } from "./models.ts";
import { checkOptions, encodingsFor, extensionOf, shrinkOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Run, Session } from "./session.ts";

type Options = Api.ShrinkOptions;

function encodingFor(output: string, options: Options): Encoding {
  const extension = extensionOf(output);
  const codec = options.codec ?? (extension === "mkv" ? "lossless" : "hevc");
  const { container } = ENCODERS[codec];
  if (extension !== container) {
    const wanted = options.codec ? `.${container} for ${codec}` : ".mp4 (HEVC) or .mkv (lossless)";
    throw new RescaleError("invalid-option", `${output} must end in ${wanted}`);
  }
  if (options.size !== undefined && codec === "lossless")
    throw new RescaleError("invalid-option", "--size needs hevc or h264 in an .mp4, not lossless");
  if (options.size !== undefined && options.qp !== undefined)
    throw new RescaleError("invalid-option", "--size chooses the QP itself, so it cannot go with --qp");
  return encodingsFor(codec, options, [DEFAULT_QP])[0];
}

/** With a size and no model, every method that could win is tried. */
async function modelsFor(platform: Platform, { model, scale, size }: Options): Promise<Model[]> {
  if (model !== undefined || size === undefined) return findModels(platform, [model ?? DEFAULT_MODEL], scale);
  if (scale)
    throw new RescaleError("invalid-option", "--size chooses the scale itself, unless --model is bicubic or lanczos");
  return comparableModels(await platform.shippedModels()).filter(isWorthFitting);
}

/** Checks the options once, and gives what shrinks one input to an output that ends as `firstOutput` does. */
export async function planShrink(
  session: Session,
  firstOutput: string,
  given?: Options,
): Promise<(input: Api.Input, output: string) => Promise<Api.ShrinkResult>> {
  const options = checkOptions(shrinkOptions, given);
  const size = typeof options.size === "string" ? parseBytes(options.size) : options.size;
  const models = withConditions(await modelsFor(session.platform, options), options);
  const asked = encodingFor(firstOutput, options);

  async function shrink(run: Run): Promise<Api.ShrinkResult> {
    const { clip, workspace, notes } = run;
    return await run.onBackend(models, clip.video.format, async (context) => {
      const fit =
        size && isLossy(asked) ? await fitToSize(clip, { size, models, settings: asked }, context) : undefined;
      const { model, encoding } = fit ?? { model: models[0].info, encoding: asked };
      run.note(lossyWarning(model, encoding));
      const file = fit?.file ?? (await writeSmallVideo(clip, { model: models[0], encoding }, context));
      return {
        ...(await workspace.deliver(file)),
        ...{ model: exactNameOf(model), label: labelWithScale(model), codec: fieldsOf(encoding) },
        ...{ backend: context.backend.name, damage: clip.damage ?? null, notes, ...(fit && { reason: fit.reason }) },
      };
    });
  }
  return (input, name) => session.process({ input, output: { name, kind: "file" }, options, expected: models }, shrink);
}
