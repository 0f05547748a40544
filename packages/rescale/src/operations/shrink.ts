import type { Adaptation } from "@rescale/analysis/adapt";
import { fitToSize, networksToTry, writeAdapted, writeAuto } from "@rescale/analysis/fit";
import { describeAdaptation, encodingWarning, labelWithScale, parseBytes } from "@rescale/analysis/text";
import { DEFAULT_QP, type Encoding, encoderOf, fieldsOf, isLossy } from "@rescale/core/media";
import {
  DEFAULT_ADAPTER,
  DEFAULT_MODEL,
  exactNameOf,
  filterModel,
  type Model,
  type ModelInfo,
  shrinksWithNetwork,
  withInfo,
} from "@rescale/core/model";
import { type MediaContext, SourceVideo, writeSmallVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { type Clip, type MediaFile, trim, withHeadStart } from "@rescale/core/video";
import type { z } from "zod";
import type * as Api from "../../index.d.ts";
import { encodingsFor, rateModeIn } from "./encodings.ts";
import { AUTO, atScales, findModels, scalesIn, withConditions } from "./models.ts";
import { checkOptions, extensionOf, GOAL_METRIC_OPTIONS, shrinkOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Run, Session } from "./session.ts";

type Options = z.infer<typeof shrinkOptions>;

interface Outcome {
  file: MediaFile;
  model: ModelInfo;
  encoding: Encoding;
  adaptation?: Adaptation;
  reason?: string;
}

const refuse = (why: string): RescaleError => new RescaleError("invalid-option", why);

function encodingFor(output: string, options: Options, platform: Platform): Encoding {
  const extension = extensionOf(output);
  const codec = options.codec ?? (extension === "mkv" ? "lossless" : "hevc");
  const { container } = encoderOf({ codec });
  if (extension !== container)
    throw refuse(
      `${output} must end in ${options.codec ? `.${container} for ${codec}` : ".mp4 (HEVC) or .mkv (lossless)"}`,
    );
  const fits = options.size !== undefined;
  if (fits && codec === "lossless") throw refuse("--size needs hevc, h264 or av1 in an .mp4, not lossless");
  if (codec === "lossless" && (options.adapt || options.model === AUTO))
    throw refuse(`${options.adapt ? "--adapt" : "--model auto"} needs hevc, h264 or av1 in an .mp4, not lossless`);
  if (fits && rateModeIn(options))
    throw refuse(`--size chooses the bitrate itself, so it cannot go with --${rateModeIn(options)}`);
  return encodingsFor(codec, options, { qps: [DEFAULT_QP], ...(fits && { preset: "medium" }) }, platform)[0];
}

function checkTogether({ model, size, scale, height, start = 0, end, adapt, metric, for: goal }: Options): void {
  if (goal && size === undefined) throw refuse("--for names the goal of --size, which is not given");
  if (metric && size === undefined && model !== AUTO)
    throw refuse("--metric is what --size and --model auto choose by, and neither is given");
  if (scale && height) throw refuse("--scale and --height cannot go together");
  if (end !== undefined && end <= start) throw refuse("--end must be later than --start");
  if (model === AUTO && (scale || height)) throw refuse("--model auto chooses the scale itself");
  if (adapt && goal === "any-player") throw refuse("--adapt does nothing for an ordinary player: use --for restored");
  if (size !== undefined && model === undefined && !adapt && (scale || height))
    throw refuse("--size chooses the scale itself, unless --model is bicubic, lanczos or live");
}

/** Checks the options once, and gives what shrinks one input to an output that ends as `firstOutput` does. */
export async function planShrink(
  session: Session,
  firstOutput: string,
  given?: Api.ShrinkOptions,
): Promise<(input: Api.Input, output: string) => Promise<Api.ShrinkResult>> {
  const { platform } = session;
  const options = checkOptions(shrinkOptions, given);
  checkTogether(options);
  const size = typeof options.size === "string" ? parseBytes(options.size) : options.size;
  const goal = options.for ?? "restored";
  const metric = GOAL_METRIC_OPTIONS.get(options.metric ?? "");
  const isScaled = options.scale !== undefined || options.height !== undefined;
  const isFree = options.model === AUTO || (size !== undefined && options.model === undefined && !isScaled);
  const networks = (goal === "restored" ? networksToTry(await platform.shippedModels()) : []).map((model) =>
    options.adapt === false ? withInfo(model, { adapts: false }) : model,
  );
  const name = (isFree ? undefined : options.model) ?? (options.adapt ? DEFAULT_ADAPTER : DEFAULT_MODEL);
  const named = withConditions(await findModels(platform, [name]), options);
  atScales(named, scalesIn({ scale: options.scale }, 0));
  const encoding = encodingFor(firstOutput, options, platform);
  const expected = isFree ? networks : named.filter(({ info }) => shrinksWithNetwork(info) || info.adapts);

  async function write(clip: Clip, model: Model, context: MediaContext): Promise<Outcome> {
    if (isLossy(encoding) && size)
      return fitToSize(
        clip,
        { size, goal, metric, settings: encoding, networks, model: isFree ? undefined : model },
        context,
      );
    if (isLossy(encoding) && isFree) {
      const written = await writeAuto(clip, encoding, { networks, metric }, context);
      return { ...written, model: written.model.info };
    }
    if (!model.info.adapts)
      return { file: await writeSmallVideo(clip, { model, encoding }, context), model: model.info, encoding };
    await using source = new SourceVideo(clip);
    const written = await writeAdapted(source, { model, encoding }, context);
    return { ...written, model: model.info, reason: written.adaptation && describeAdaptation(written.adaptation) };
  }

  async function shrink(run: Run): Promise<Api.ShrinkResult> {
    const { workspace, notes } = run;
    await using clip = withHeadStart(trim(run.clip, options));
    const [chosen] = atScales(named, scalesIn(options, clip.video.format.height));
    if (!isFree) run.note(encodingWarning(chosen.info, encoding));
    return await run.onBackend(expected, clip.video.format, async (context) => {
      const { file, model, encoding, adaptation, reason } = await write(clip, chosen, context);
      const restorer =
        adaptation?.choice === "none" ? filterModel("lanczos", model.scale).info : { ...model, adapts: false };
      return {
        ...(await workspace.deliver(file)),
        ...{ model: exactNameOf(restorer), label: labelWithScale(restorer), codec: fieldsOf(encoding) },
        ...{ backend: context.backend.name, damage: clip.damage ?? null, notes, ...(reason && { reason }) },
        ...(adaptation && { adaptation: { choice: adaptation.choice, bytes: adaptation.bytes } }),
      };
    });
  }
  return (input, name) => session.process({ input, output: { name, kind: "file" }, options, expected }, shrink);
}
