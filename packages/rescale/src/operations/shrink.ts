import type { Adaptation } from "@rescale/analysis/adapt";
import { copyIfItFits, fitToSize, networksToTry, writeAdapted, writeAuto } from "@rescale/analysis/fit";
import { describeAdaptation, encodingWarning, labelWithScale } from "@rescale/analysis/text";
import { type CodecName, DEFAULT_QP, type Encoding, encoderOf, fieldsOf, isLossy } from "@rescale/core/media";
import {
  DEFAULT_MODEL,
  DEFAULT_MODEL_TO_ADAPT,
  exactNameOf,
  FULL_SIZE,
  filterModel,
  type Model,
  type ModelInfo,
  withSettings,
} from "@rescale/core/model";
import { type MediaContext, SourceVideo, writeSmallVideo } from "@rescale/core/pipeline";
import { optionError, RescaleError } from "@rescale/core/support";
import { type Clip, type MediaFile, trim, withHeadStart } from "@rescale/core/video";
import { checkRequest, type Request } from "../request/request.ts";
import { AUTO_DEFAULTS, GOAL_METRIC_OPTIONS } from "../request/schema.ts";
import { AUTO } from "../request/values.ts";
import { encodingsFor, rateModeIn } from "./encodings.ts";
import { extensionOf } from "./extension.ts";
import { atScales, findModels, scalesIn, withConditions } from "./models.ts";
import type { Platform } from "./platform.ts";
import type { Input, ShrinkResult } from "./results.ts";
import type { Run, Session } from "./session.ts";

type Options = Request<"shrink">;

interface Outcome {
  file: MediaFile;
  model: ModelInfo;
  encoding: Encoding;
  adaptation?: Adaptation;
  reason?: string;
}

/** Whether no model is named, so that the method is ours to choose. */
const namesNoModel = ({ model }: Options): boolean => model === undefined || model === AUTO;

function codecFor(output: string, options: Options): CodecName {
  const extension = extensionOf(output);
  const codec = options.codec ?? (extension === "mkv" ? "lossless" : "hevc");
  const { container } = encoderOf({ codec });
  if (extension !== container)
    throw new RescaleError(
      "invalid-option",
      `${output} must end in ${options.codec ? `.${container} for ${codec}` : ".mp4 (HEVC) or .mkv (lossless)"}`,
    );
  if (codec !== "lossless") return codec;
  const needsLossy = (name: string, value?: string): RescaleError =>
    optionError((option) => `${option(name, value)} needs hevc, h264 or av1 in an .mp4, not lossless`);
  if (options.size !== undefined) throw needsLossy("size");
  if (options.adapt) throw needsLossy("adapt");
  if (options.model === AUTO) throw needsLossy("model", AUTO);
  return codec;
}

function encodingFor(codec: CodecName, options: Options, platform: Platform): Encoding {
  const mode = rateModeIn(options);
  if (options.size !== undefined && mode)
    throw optionError((option) => `${option("size")} chooses the bitrate itself, so it cannot go with ${option(mode)}`);
  if (codec === "lossless" || (options.size === undefined && !namesNoModel(options)))
    return encodingsFor(codec, options, { qps: [DEFAULT_QP] }, platform)[0];
  const { level, preset } = AUTO_DEFAULTS;
  // A browser's AV1 encoder has no CRF.
  const hasCrf = !(codec === "av1" && platform.av1Encoder);
  return encodingsFor(
    codec,
    !mode && hasCrf ? { ...options, crf: level } : options,
    { qps: [level], preset },
    platform,
  )[0];
}

function checkTogether(
  { size, scale, height, start = 0, end, adapt, metric, for: goal }: Options,
  isFree: boolean,
): void {
  if (goal && size === undefined && !isFree)
    throw optionError((option) => `${option("for")} is the goal of ${option("size")} and of auto, and neither is used`);
  if (metric && size === undefined && !isFree)
    throw optionError(
      (option) => `${option("metric")} is what ${option("size")} and auto choose by, and neither is used`,
    );
  if (scale && height) throw optionError((option) => `${option("scale")} and ${option("height")} cannot go together`);
  if (end !== undefined && end <= start)
    throw optionError((option) => `${option("end")} must be later than ${option("start")}`);
  if (adapt && goal === "any-player")
    throw optionError(
      (option) => `${option("adapt")} does nothing for an ordinary player: use ${option("for", "restored")}`,
    );
}

/** Checks the options once, and gives what shrinks one input to an output that ends as `firstOutput` does. */
export async function planShrink(
  session: Session,
  firstOutput: string,
  given?: Options,
): Promise<(input: Input, output: string) => Promise<ShrinkResult>> {
  const { platform } = session;
  const options = checkRequest("shrink", given);
  const codec = codecFor(firstOutput, options);
  const { size } = options;
  const isScaled = options.scale !== undefined || options.height !== undefined;
  const meansLive = options.model === undefined && options.adapt === true && (size === undefined || isScaled);
  const isFree = codec !== "lossless" && namesNoModel(options) && !meansLive;
  checkTogether(options, isFree);
  const encoding = encodingFor(codec, options, platform);
  const goal = options.for ?? (size === undefined || options.adapt ? "restored" : "any-player");
  const metric = GOAL_METRIC_OPTIONS.get(options.metric ?? "");
  const networks = (goal === "restored" ? networksToTry(await platform.shippedModels()) : []).map((model) =>
    withSettings(model, { adapt: options.adapt }),
  );
  const name = options.model ?? (options.adapt ? DEFAULT_MODEL_TO_ADAPT : DEFAULT_MODEL);
  if (isFree && options.blur !== undefined)
    throw optionError((option) => `${option("blur")} is for ${option("model", "md-avsr")}`);
  const named = isFree ? [] : withConditions(await findModels(platform, [name]), options);
  if (!isFree) atScales(named, scalesIn({ scale: options.scale }, 0));
  const expected = isFree ? networks : named.filter(({ info }) => info.shrinker.network || info.settings.adapt);

  async function write(clip: Clip, model: Model, scale: number | undefined, context: MediaContext): Promise<Outcome> {
    const choice = { goal, metric, networks, scale };
    if (isLossy(encoding) && size) return fitToSize(clip, { ...choice, size, settings: encoding, model }, context);
    if (isLossy(encoding) && isFree) {
      const written = await writeAuto(clip, encoding, choice, context);
      return { ...written, model: written.model.info };
    }
    if (!model.info.settings.adapt)
      return { file: await writeSmallVideo(clip, { ...model, encoding }, context), model: model.info, encoding };
    await using source = new SourceVideo(clip);
    const written = await writeAdapted(source, { ...model, encoding }, context);
    return { ...written, model: model.info, reason: written.adaptation && describeAdaptation(written.adaptation) };
  }

  async function copy(run: Run, clip: Clip): Promise<ShrinkResult | undefined> {
    if (!size || !isFree || isScaled) return undefined;
    const request = { size, codec: options.codec && codec, chroma: options.chroma };
    const copied = await copyIfItFits(clip, request, run.context);
    if (!copied) return undefined;
    const delivered = await run.workspace.deliver(copied.file);
    const method = { model: exactNameOf(FULL_SIZE.info), label: FULL_SIZE.info.title, backend: "none" };
    return { ...delivered, ...method, codec: { codec: "copy" }, damage: null, notes: run.notes, reason: copied.reason };
  }

  async function encode(run: Run, trimmed: Clip): Promise<ShrinkResult> {
    const { workspace, notes } = run;
    await using clip = withHeadStart(trimmed);
    const scales = scalesIn(options, clip.video.format.height);
    const [chosen] = isFree ? [] : atScales(named, scales);
    if (chosen) run.note(encodingWarning(chosen.info, encoding));
    return await run.onBackend(expected, clip.video.format, async (context) => {
      const { file, model, encoding, adaptation, reason } = await write(clip, chosen, scales.at(0), context);
      const restorer =
        adaptation?.choice === "none"
          ? filterModel("lanczos", model.scale).info
          : { ...model, settings: { ...model.settings, adapt: false } };
      return {
        ...(await workspace.deliver(file)),
        model: exactNameOf(restorer),
        label: labelWithScale(restorer),
        codec: fieldsOf(encoding),
        backend: context.backend.name,
        damage: clip.damage ?? null,
        notes,
        ...(reason && { reason }),
        ...(adaptation && { adaptation: { choice: adaptation.choice, bytes: adaptation.bytes } }),
      };
    });
  }

  async function shrink(run: Run): Promise<ShrinkResult> {
    const clip = trim(run.clip, options);
    return (await copy(run, clip)) ?? encode(run, clip);
  }
  return (input, name) => session.process({ input, output: { name, kind: "file" }, options, expected }, shrink);
}
