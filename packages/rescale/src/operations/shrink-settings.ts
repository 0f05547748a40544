// What the options of `shrink` mean together, before there is a clip.

import { DEFAULT_EFFORT, EFFORT_TABLE, networkToTry, type PlanRequest, type Target } from "@rescale/analysis/plan";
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
import { AUTO_CRF, PLAN_METRIC_OPTIONS } from "../request/schema.ts";
import { AUTO } from "../request/values.ts";
import { encodingsFor, rateModeIn } from "./encodings.ts";
import { extensionOf } from "./extension.ts";
import { atScales, findModels, scalesIn, withConditions } from "./models.ts";
import type { Platform } from "./platform.ts";
import type { Session } from "./session.ts";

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

/** A target that no rate control meets by itself, so that it takes a search. */
function searchedTarget({ size, targetVmaf }: Options): Target | undefined {
  if (size !== undefined) return { mode: "size", value: size };
  return targetVmaf === undefined ? undefined : { mode: "vmaf", value: targetVmaf };
}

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
  if (options.effort) throw needsLossy("effort");
  if (options.adapt) throw needsLossy("adapt");
  if (options.model === AUTO) throw needsLossy("model", AUTO);
  return codec;
}

function encodingFor(codec: CodecName, options: Options, platform: Platform): Encoding {
  const mode = rateModeIn(options);
  if (options.size !== undefined && mode)
    throw optionError((option) => `${option("size")} chooses the bitrate itself, so it cannot go with ${option(mode)}`);
  const named = { qps: [DEFAULT_QP] };
  if (codec === "lossless") return encodingsFor(codec, options, named, platform)[0];
  const preset = EFFORT_TABLE[options.effort ?? DEFAULT_EFFORT].presets[codec];
  if (!searchedTarget(options) && !namesNoModel(options))
    return encodingsFor(codec, options, options.effort ? { ...named, preset } : named, platform)[0];
  const [encoding] = encodingsFor(codec, options, { qps: [AUTO_CRF], preset }, platform);
  const takesCrf = !mode && isLossy(encoding) && lossyEncoderOf(encoding).rateModes.includes("crf");
  return takesCrf ? atRate(encoding, "crf", AUTO_CRF) : encoding;
}

function checkTogether(options: Options, isFree: boolean): void {
  const { scale, height, start = 0, end, adapt, metric, for: audience } = options;
  const target = searchedTarget(options);
  for (const name of ["for", "metric"] as const) {
    if (options[name] && !target && !isFree)
      throw optionError(
        (option) =>
          `${option(name)} guides a choice, and a named model leaves none without ${option("size")} or ${option("targetVmaf")}`,
      );
  }
  if (target?.mode === "vmaf" && metric && metric !== "vmaf")
    throw optionError(
      (option) => `${option("targetVmaf")} chooses by VMAF, so it cannot go with ${option("metric", metric)}`,
    );
  if (scale && height) throw optionError((option) => `${option("scale")} and ${option("height")} cannot go together`);
  if (end !== undefined && end <= start)
    throw optionError((option) => `${option("end")} must be later than ${option("start")}`);
  if (adapt && audience === "any-player")
    throw optionError(
      (option) => `${option("adapt")} does nothing for an ordinary player: use ${option("for", "restored")}`,
    );
}

export async function shrinkSettingsOf(output: string, options: Options, session: Session): Promise<ShrinkSettings> {
  const { platform, noteForAll: onNote } = session;
  const { size, adapt, chroma, effort = DEFAULT_EFFORT } = options;
  const target = searchedTarget(options);
  const codec = codecFor(output, options);
  const isScaled = options.scale !== undefined || options.height !== undefined;
  const impliesModel = options.model === undefined && adapt === true && (!target || isScaled);
  const isFree = codec !== "lossless" && namesNoModel(options) && !impliesModel;
  checkTogether(options, isFree);
  const encoding = encodingFor(codec, options, platform);
  if (isFree && options.blur !== undefined)
    throw optionError((option) => `${option("blur")} is for ${option("model", "md-avsr")}`);

  const name = options.model ?? (adapt ? DEFAULT_MODEL_TO_ADAPT : DEFAULT_MODEL);
  const models = isFree ? [] : withConditions(await findModels(platform, [name], { ...options, onNote }), options);
  // A scale that the model cannot take is refused before any input is opened.
  if (!isFree) atScales(models, scalesIn({ scale: options.scale }, 0));
  const audience = options.for ?? (size === undefined || adapt ? "restored" : "any-player");
  const network =
    isFree && audience === "restored" ? networkToTry(await platform.shippedModels(), effort, adapt) : undefined;
  const restores = target?.mode === "vmaf" && audience === "restored";
  const expected = network
    ? [network]
    : models.filter(({ info }) => restores || info.shrinker.network || info.settings.adapt);
  const choosesSettings = options.effort !== undefined;
  const needsPlan = isFree || target || choosesSettings || models.some(({ info }) => info.settings.adapt);
  if (!needsPlan || !isLossy(encoding)) return { encoding, named: models.at(0), expected };

  const request: PlanRequest = {
    target: target ?? encoding.rate,
    audience,
    metric: PLAN_METRIC_OPTIONS.get(options.metric ?? ""),
    settings: encoding,
    named: { codec: options.codec && encoding.codec, chroma },
    network,
    effort,
    choosesSettings,
  };
  return { encoding, named: models.at(0), expected, request };
}
