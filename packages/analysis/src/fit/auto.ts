// `--model auto`: the scale and the model that restore best in the bytes of a plain encode.

import type { LossyEncoding } from "@rescale/core/media";
import { FULL_SIZE, filterModel, hasWeights, type Model } from "@rescale/core/model";
import {
  concerning,
  describeMiss,
  isInside,
  type MediaContext,
  SmallVideo,
  SourceVideo,
  writeSmallVideo,
} from "@rescale/core/pipeline";
import type { Clip, MediaFile } from "@rescale/core/video";
import { psnr } from "@rescale/metrics";
import { restoringFor } from "../adapt/carried.ts";
import { sum } from "../report/metrics.ts";
import { describeAdaptation, describeRate, labelWithScale } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { type ChoiceRequest, explainChoice, rankMethods } from "./choose.ts";
import { lumaErrors } from "./estimate.ts";
import { type Budget, budgetOfBitrate, fill, videoBytesOf, type Written } from "./fill.ts";

/** Of the plain encode's bytes, which are never exceeded. */
const LEAST_SHARE = 0.98;
/** A whole clip is judged on at most this many groups, and a network's gain on fewer. */
const JUDGED = { plain: 300, network: 12 };
/** Adapting gains up to about this many dB at full size, so a smaller picture that leads by less may still lose. */
const FULL_SIZE_REACH = 0.2;

export interface AutoResult<File> extends Written<File> {
  /** What was chosen and why, in a few sentences. */
  reason: string;
}

function evenly<T>(items: T[], most: number): T[] {
  // An odd step meets every kind of frame.
  const step = items.length > most ? Math.ceil(items.length / most) | 1 : 1;
  return items.filter((_, index) => index % step === step >> 1);
}

/** Luma's PSNR of a file as it restores. */
async function judge(source: SourceVideo, written: Written<MediaFile>, context: MediaContext): Promise<number> {
  const { file, adaptation } = written;
  const { model } = adaptation ? restoringFor(written.model, adaptation) : written;
  await using video = new SmallVideo(await context.media.open(file, "the small video"), model);
  await video.check(context);
  const format = video.enlargedFormat;
  const spans = evenly(video.spans, JUDGED.plain);
  const withNetwork = hasWeights(model.info) && !adaptation ? evenly(spans, JUDGED.network) : [];
  const filter = filterModel("lanczos", model.info.scale);
  const [all, before, after]: number[][] = [[], [], []];
  for (const [done, span] of spans.entries()) {
    context.signal.throwIfAborted();
    context.onProgress({ task: `Scoring: ${labelWithScale(model.info)}`, done, total: spans.length });
    const wanted = { format, frames: await source.framesIn(format, span, context) };
    const errors = await lumaErrors(video, filter, span, wanted, context);
    all.push(...errors);
    if (!withNetwork.includes(span)) continue;
    before.push(...errors);
    after.push(...(await lumaErrors(video, model, span, wanted, context)));
  }
  const psnrOf = (errors: number[]): number => psnr(sum(errors) / errors.length);
  return psnrOf(all) + (adaptation?.gain ?? (after.length > 0 ? psnrOf(after) - psnrOf(before) : 0));
}

/** A bitrate states the bytes. A QP or a CRF means those that the plain encode takes, and that is then a candidate too. */
export async function writeAuto<File extends MediaFile>(
  clip: Clip,
  encoding: LossyEncoding,
  networks: Model[],
  context: MediaContext<File>,
): Promise<AutoResult<File>> {
  const { mode, value } = encoding.rate;
  await using source = new SourceVideo(clip);
  const fillWith = (model: Model, level: number, budget: Budget) =>
    fill(source, { model, level }, budget, concerning(labelWithScale(model.info), context));
  const explained = (written: Written<File>, ...why: string[]): AutoResult<File> => ({
    ...written,
    reason: [...why, ...(written.adaptation ? [describeAdaptation(written.adaptation)] : [])].join(" "),
  });
  async function bestIn(bytes: number) {
    const choice: ChoiceRequest = { goal: "restored", settings: encoding, budget: bytes, networks };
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
  const plainPsnr = await judge(source, plain, context);

  let best: Written<File> & { gain: number } = { ...plain, gain: 0 };
  async function consider(candidate: Model): Promise<void> {
    const filled = await fillWith(candidate, candidate.info.scale > 1 ? level : value, budget);
    const gain = filled.bytes > most ? 0 : (await judge(source, filled, context)) - plainPsnr;
    if (gain > best.gain) best = { ...filled, gain };
  }
  if (model !== FULL_SIZE) await consider(model);
  const atFullSize = networks.find(({ info }) => info.adapts)?.atScale?.(1);
  const wasTried = model.info.adapts && model.info.scale === 1;
  if (atFullSize && !wasTried && best.gain < FULL_SIZE_REACH) await consider(atFullSize);

  const outcome =
    best.gain > 0
      ? `On the whole clip, ${labelWithScale(best.model.info)} is ${best.gain.toFixed(2)} dB above the plain encode.`
      : "On the whole clip nothing beats the plain encode, so that is what was written.";
  return explained(best, `The plain encode takes ${formatBytes(most)} at ${describeRate(encoding)}.`, why, outcome);
}
