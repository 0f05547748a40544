// `--model auto`: the scale and the model that restore best in the bytes of a plain encode.

import type { LossyEncoding } from "@rescale/core/media";
import { FULL_SIZE, type Model } from "@rescale/core/model";
import {
  concerning,
  describeMiss,
  isInside,
  type MediaContext,
  SourceVideo,
  writeSmallVideo,
} from "@rescale/core/pipeline";
import type { Clip, MediaFile } from "@rescale/core/video";
import { describeAdaptation, describeRate, labelWithScale } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { type ChoiceRequest, explainChoice, rankMethods } from "./choose.ts";
import { type Budget, budgetOfBitrate, fill, videoBytesOf, type Written } from "./fill.ts";
import { judge } from "./judge.ts";
import { yardstickOf } from "./yardstick.ts";

/** Of the plain encode's bytes, which are never exceeded. */
const LEAST_SHARE = 0.98;
/** Adapting gains up to about this many dB at full size, so a smaller picture that leads by less may still lose. */
const FULL_SIZE_REACH = 0.2;

export interface AutoResult<File> extends Written<File> {
  /** What was chosen and why, in a few sentences. */
  reason: string;
}

/** A bitrate states the bytes. A QP or a CRF means those that the plain encode takes, and that is then a candidate too. */
export async function writeAuto<File extends MediaFile>(
  clip: Clip,
  encoding: LossyEncoding,
  { networks, metric }: Pick<ChoiceRequest, "networks" | "metric">,
  context: MediaContext<File>,
): Promise<AutoResult<File>> {
  const { mode, value } = encoding.rate;
  const yardstick = yardstickOf(metric);
  await using source = new SourceVideo(clip);
  const fillWith = (model: Model, level: number, budget: Budget) =>
    fill(source, { model, level }, budget, concerning(labelWithScale(model.info), context));
  const explained = (written: Written<File>, ...why: string[]): AutoResult<File> => ({
    ...written,
    reason: [...why, ...(written.adaptation ? [describeAdaptation(written.adaptation)] : [])].join(" "),
  });
  async function bestIn(bytes: number) {
    const choice: ChoiceRequest = { goal: "restored", metric, settings: encoding, budget: bytes, networks };
    const ranked = await rankMethods(clip, choice, context);
    return { ...ranked[0], why: explainChoice(ranked[0], ranked, choice) };
  }

  if (mode === "bitrate") {
    const budget = budgetOfBitrate(encoding, clip.video.timing);
    const { model, level, why } = await bestIn(budget.wanted);
    const filled = await fillWith(model, level, budget);
    if (!isInside(filled, budget)) context.onNote?.(describeMiss(filled.bytes / budget.wanted));
    return explained(filled, why);
  }

  const method = { model: FULL_SIZE, encoding };
  const plain = { ...method, file: await writeSmallVideo(clip, method, concerning("the plain encode", context)) };
  const most = await videoBytesOf(plain.file, context);
  const budget: Budget = { least: LEAST_SHARE * most, most, settings: encoding, mode };
  const { model, level, why } = await bestIn(most);
  const plainScore = await judge(source, plain, yardstick, context);

  let best: Written<File> & { gain: number } = { ...plain, gain: 0 };
  async function consider(candidate: Model): Promise<void> {
    const filled = await fillWith(candidate, candidate.info.scale > 1 ? level : value, budget);
    const gain = filled.bytes > most ? 0 : (await judge(source, filled, yardstick, context)) - plainScore;
    if (gain > best.gain) best = { ...filled, gain };
  }
  if (model !== FULL_SIZE) await consider(model);
  const atFullSize = networks.find(({ info }) => info.adapts)?.atScale?.(1);
  const wasTried = model.info.adapts && model.info.scale === 1;
  if (atFullSize && !wasTried && best.gain < FULL_SIZE_REACH * yardstick.perDb) await consider(atFullSize);

  const outcome =
    best.gain > 0
      ? `On the whole clip, ${labelWithScale(best.model.info)} is ${best.gain.toFixed(2)} ${yardstick.unit} above the plain encode.`
      : "On the whole clip nothing beats the plain encode, so that is what was written.";
  return explained(best, `The plain encode takes ${formatBytes(most)} at ${describeRate(encoding)}.`, why, outcome);
}
