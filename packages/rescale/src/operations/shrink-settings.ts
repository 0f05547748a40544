// What the options of `shrink` mean together, before there is a clip.

import { networksToTry, type PlanRequest } from "@rescale/analysis/plan";
import {
  atRate,
  type CodecName,
  DEFAULT_QP,
  type Encoding,
  encoderOf,
  isLossy,
  listCodecs,
  lossyEncoderOf,
} from "@rescale/core/media";
import { DEFAULT_MODEL, DEFAULT_MODEL_TO_ADAPT, type Model } from "@rescale/core/model";
import { optionError, RescaleError } from "@rescale/core/support";
import type { Request } from "../request/request.ts";
import { AUTO_DEFAULTS, PLAN_METRIC_OPTIONS } from "../request/schema.ts";
import { AUTO } from "../request/values.ts";
import { encodingsFor, rateModeIn } from "./encodings.ts";
import { extensionOf } from "./extension.ts";
import { atScales, findModels, scalesIn, withConditions } from "./models.ts";
import type { Platform } from "./platform.ts";

type Options = Request<"shrink">;

export interface ShrinkSettings {
  encoding: Encoding;
  /** Absent if the planner is to choose the model. */
  named?: Model;
  /** Those whose networks may have to run. */
  expected: Model[];
  /** Absent if the options leave nothing to plan. */
  request?: PlanRequest;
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
    optionError((option) => `${option(name, value)} needs ${listCodecs("or")} in an .mp4, not lossless`);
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
  const [encoding] = encodingsFor(codec, options, { qps: [level], preset }, platform);
  const takesCrf = !mode && isLossy(encoding) && lossyEncoderOf(encoding).rateModes.includes("crf");
  return takesCrf ? atRate(encoding, "crf", level) : encoding;
}

function checkTogether(
  { size, scale, height, start = 0, end, adapt, metric, for: audience }: Options,
  isFree: boolean,
): void {
  if (audience && size === undefined && !isFree)
    throw optionError((option) => `${option("for")} is the goal of ${option("size")} and of auto, and neither is used`);
  if (metric && size === undefined && !isFree)
    throw optionError(
      (option) => `${option("metric")} is what ${option("size")} and auto choose by, and neither is used`,
    );
  if (scale && height) throw optionError((option) => `${option("scale")} and ${option("height")} cannot go together`);
  if (end !== undefined && end <= start)
    throw optionError((option) => `${option("end")} must be later than ${option("start")}`);
  if (adapt && audience === "any-player")
    throw optionError(
      (option) => `${option("adapt")} does nothing for an ordinary player: use ${option("for", "restored")}`,
    );
}

export async function shrinkSettingsOf(output: string, options: Options, platform: Platform): Promise<ShrinkSettings> {
  const { size, adapt, chroma } = options;
  const codec = codecFor(output, options);
  const isScaled = options.scale !== undefined || options.height !== undefined;
  const impliesModel = options.model === undefined && adapt === true && (size === undefined || isScaled);
  const isFree = codec !== "lossless" && namesNoModel(options) && !impliesModel;
  checkTogether(options, isFree);
  const encoding = encodingFor(codec, options, platform);
  if (isFree && options.blur !== undefined)
    throw optionError((option) => `${option("blur")} is for ${option("model", "md-avsr")}`);

  const name = options.model ?? (adapt ? DEFAULT_MODEL_TO_ADAPT : DEFAULT_MODEL);
  const models = isFree ? [] : withConditions(await findModels(platform, [name]), options);
  // A scale that the model cannot take is refused before any input is opened.
  if (!isFree) atScales(models, scalesIn({ scale: options.scale }, 0));
  const audience = options.for ?? (size === undefined || adapt ? "restored" : "any-player");
  const networks = isFree && audience === "restored" ? networksToTry(await platform.shippedModels(), adapt) : [];
  const expected = isFree ? networks : models.filter(({ info }) => info.shrinker.network || info.settings.adapt);
  const needsPlan = isFree || size !== undefined || models.some(({ info }) => info.settings.adapt);
  if (!needsPlan || !isLossy(encoding)) return { encoding, named: models.at(0), expected };

  const request: PlanRequest = {
    target: size === undefined ? encoding.rate : { mode: "size", value: size },
    audience,
    metric: PLAN_METRIC_OPTIONS.get(options.metric ?? ""),
    settings: encoding,
    named: { codec: options.codec && encoding.codec, chroma },
    networks,
  };
  return { encoding, named: models.at(0), expected, request };
}
