// `auto`: the scale and the model that look best in the bytes of a plain encode, and never worse than it.

import type { LossyEncoding } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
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
import { type ChoiceRequest, explainChoice, networkAt, plainModelAt, rankMethods } from "./choose.ts";
import { type Budget, budgetOfBitrate, type Filled, fill, videoBytesOf, type Written } from "./fill.ts";
import { judge } from "./judge.ts";
import { yardstickOf } from "./yardstick.ts";

/** Of the plain encode's bytes, which are never exceeded. */
const LEAST_SHARE = 0.98;
/** Adapting gains up to about this many dB on the plain encode, so another method that leads by less may still lose. */
const ADAPTING_REACH = 0.2;
/** In dB. A smaller lead shows as none, and is not worth needing a restorer for. */
const LEAST_LEAD = 0.01;

export interface AutoResult<File> extends Written<File> {
  /** What was chosen and why, in a few sentences. */
  reason: string;
}

async function writePlain<File extends MediaFile>(
  source: SourceVideo,
  model: Model,
  encoding: LossyEncoding,
  context: MediaContext<File>,
): Promise<Filled<File>> {
  if (encoding.rate.mode !== "bitrate") {
    const file = await writeSmallVideo(source.clip, { ...model, encoding }, context);
    return { file, model, encoding, bytes: await videoBytesOf(file, context) };
  }
  const budget = budgetOfBitrate(encoding, source.clip.video.timing);
  // So that a method with slightly fewer bytes meets the bitrate too.
  return fill(source, { model }, { ...budget, least: budget.least / LEAST_SHARE }, context);
}

/** The plain encode is at full size, unless a `scale` is given. Its bytes are what the other methods may take. */
export async function writeAuto<File extends MediaFile>(
  clip: Clip,
  encoding: LossyEncoding,
  request: Omit<ChoiceRequest, "settings" | "budget">,
  context: MediaContext<File>,
): Promise<AutoResult<File>> {
  const { goal, networks, scale = 1 } = request;
  const { mode, value } = encoding.rate;
  const yardstick = yardstickOf(request.metric);
  await using source = new SourceVideo(clip);
  const plain = await writePlain(source, plainModelAt(scale), encoding, concerning("the plain encode", context));
  const asked = mode === "bitrate" ? budgetOfBitrate(encoding, clip.video.timing) : undefined;
  // A bitrate can be too low for the full size. Then any method that gets down to it is better.
  const isReached = !asked || plain.bytes <= asked.most;
  const budget: Budget = isReached
    ? { least: LEAST_SHARE * plain.bytes, most: plain.bytes, settings: encoding, mode }
    : asked;
  const choice: ChoiceRequest = { ...request, settings: encoding, budget: budget.most };
  const ranked = await rankMethods(clip, choice, context);
  const [favourite] = ranked;

  let plainScore: number | undefined;
  let best = { ...plain, lead: 0 };
  async function consider(model: Model): Promise<void> {
    const level = model.info.scale === scale && !asked ? value : favourite.level;
    const filled = await fill(source, { model, level }, budget, concerning(labelWithScale(model.info), context));
    if (!isReached && filled.bytes < best.bytes) best = { ...filled, lead: 0 };
    if (!isReached || filled.bytes > budget.most) return;
    plainScore ??= await judge(source, plain, goal, yardstick, context);
    const lead = (await judge(source, filled, goal, yardstick, context)) - plainScore;
    if (lead > Math.max(best.lead, LEAST_LEAD * yardstick.perDb)) best = { ...filled, lead };
  }
  const { info } = favourite.model;
  if (info.id !== plain.model.info.id) await consider(favourite.model);
  const adapters = networks
    .filter((network) => network.info.settings.adapt)
    .flatMap((network) => networkAt(network, [scale]));
  const wasTried = info.settings.adapt && info.scale === scale;
  if (adapters.length > 0 && isReached && !wasTried && best.lead < ADAPTING_REACH * yardstick.perDb)
    await consider(adapters[0]);
  if (asked && !isInside(best, asked)) context.onNote?.(describeMiss(best.bytes / asked.wanted));

  const plainName = scale === 1 ? "plain encode" : `plain encode at ×${Number(scale.toFixed(2))}`;
  const winner = `${labelWithScale({ ...best.model.info, settings: {} })} is ${best.lead.toFixed(2)} ${yardstick.unit}`;
  const outcome =
    best.lead > 0
      ? `On the whole clip, ${winner} above the ${plainName}${goal === "restored" ? " once it is restored" : ""}.`
      : `Nothing beats the ${plainName} on the whole clip, so that is what was written.`;
  const reason = [
    `The ${plainName} takes ${formatBytes(plain.bytes)} ${isReached ? `at ${describeRate(encoding)}` : "at the least"}.`,
    explainChoice(favourite, ranked, choice),
    isReached && outcome,
    best.adaptation && describeAdaptation(best.adaptation),
  ];
  return { ...best, reason: reason.filter(Boolean).join(" ") };
}
