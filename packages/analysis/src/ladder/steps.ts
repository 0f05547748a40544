// Walks down the convex hull of a clip's samples, to find the bitrates of a ladder.

import { levelForPixels, lossyEncoderOf } from "@rescale/core/media";
import { concerning, type MediaContext } from "@rescale/core/pipeline";
import { type Clip, durationSeconds } from "@rescale/core/video";
import { plainModelAt, scalesToTry } from "../plan/candidates.ts";
import { type Aim, type Estimate, estimateStream, type Trial } from "../plan/estimate.ts";
import { rank, trialOf } from "../plan/rank.ts";
import type { PlanRequest } from "../plan/request.ts";
import type { LadderRequest } from "./request.ts";

/** About the least difference in VMAF that most viewers notice. */
const NOTICEABLE = 6;
/** Between the bitrates of two rungs. Nearer ones would only split a cache, and make a player switch more often. */
const LEAST_RATIO = 1.6;
/** A ladder ends with its first rung under this bitrate, which a poor mobile link carries. */
const LOW_ENOUGH = 300_000;
const RUNGS = { least: 3, most: 8 };
/** The share of an encoder's range of levels below which a scaled picture gains nothing that can be seen: CRF 18 in x264. */
const FINEST_USEFUL = 0.35;
/** How often a named height's bitrate is lowered by `LEAST_RATIO`, while the next larger height is better there. */
const MOST_LOWERINGS = 3;

/** As the samples show it. */
export interface Outline {
  /** Of the top rung. */
  bitrate: number;
  /** The top rung is not raised past this. */
  ceiling: number;
  /** The share of the top rung's bitrate that each lower one has. */
  shares: number[];
}

function atScale(trial: Trial, from: Estimate, scale: number, aim: Aim, context: MediaContext): Promise<Estimate> {
  const { settings, model } = from;
  const level = levelForPixels(from.level, (model.info.scale / scale) ** 2, settings);
  return estimateStream(trial, { model: plainModelAt(scale), settings, level }, aim, context);
}

/** The stream that reaches a VMAF in the fewest bytes. Its picture is no larger than that of the one `above`. */
async function onHull(
  trial: Trial,
  above: Estimate,
  vmaf: number,
  scales: number[],
  context: MediaContext,
): Promise<Estimate> {
  let best: Estimate | undefined;
  for (const scale of scales.filter((own) => own >= above.model.info.scale)) {
    const stream = await atScale(trial, best ?? above, scale, { mode: "vmaf", value: vmaf }, context);
    if (best && stream.bytes >= best.bytes) break;
    best = stream;
  }
  return best ?? above;
}

async function chosenShares(trial: Trial, top: Estimate, scales: number[], context: MediaContext): Promise<number[]> {
  const { maxLevel, levelsPerHalving } = lossyEncoderOf(top.settings);
  const shares: number[] = [];
  let stream = top;
  let { bytes } = top;
  while (shares.length + 1 < RUNGS.most) {
    // VMAF falls ever faster, so once the least ratio is a noticeable step it stays one.
    if (bytes === stream.bytes) stream = await onHull(trial, stream, stream.score - NOTICEABLE, scales, context);
    bytes = Math.min(stream.bytes, bytes / LEAST_RATIO);
    if (stream.level + levelsPerHalving * Math.log2(stream.bytes / bytes) >= maxLevel) break;
    shares.push(bytes / top.bytes);
  }
  return shares;
}

/** Each named height is put where it is on the hull, or near it. */
async function sharesOfScales(trial: Trial, top: Estimate, scales: number[], context: MediaContext): Promise<number[]> {
  const byPsnr: Trial = { ...trial, metric: "psnrPlaneY" };
  const shares: number[] = [];
  let above = top;
  let { bytes } = top;
  for (const scale of scales) {
    let own = above;
    for (let lowerings = 1; lowerings <= MOST_LOWERINGS; lowerings++) {
      bytes /= LEAST_RATIO;
      const aim: Aim = { mode: "bytes", value: bytes };
      own = await atScale(byPsnr, own, scale, aim, context);
      if (own.score >= (await atScale(byPsnr, above, above.model.info.scale, aim, context)).score) break;
    }
    above = own;
    shares.push(bytes / top.bytes);
  }
  return shares;
}

export async function outlineOf(clip: Clip, request: LadderRequest, given: MediaContext): Promise<Outline> {
  const { targetVmaf, effort, scales: [scale, ...lower] = [] } = request;
  const { maxrate = Number.POSITIVE_INFINITY, ...settings } = request.settings;
  const context = { ...concerning("the convex hull", given), onNote: undefined };
  const aim = { mode: "vmaf", value: targetVmaf } as const;
  const planning: PlanRequest = { target: aim, audience: "any-player", settings, effort, scale };
  const trial = await trialOf(clip, planning, context);
  const bitrateOf = ({ bytes }: Estimate): number => (8 * bytes) / durationSeconds(trial.timing);

  let top = (await rank(clip, planning, aim, context, trial)).plain;
  let ceiling = maxrate;
  const finest = FINEST_USEFUL * lossyEncoderOf(settings).maxLevel;
  if (scale > 1 && top.level < finest) {
    top = await estimateStream(trial, { ...top, level: finest }, { mode: "level", value: finest }, context);
    ceiling = Math.min(ceiling, bitrateOf(top));
  }
  const shares = scale
    ? await sharesOfScales(trial, top, lower, context)
    : await chosenShares(trial, top, scalesToTry(clip.video.format, planning), context);
  return { bitrate: Math.min(bitrateOf(top), ceiling), ceiling, shares };
}

/** Of all the bitrates that the hull offers, from the top down, those that a ladder needs. */
export function downToLowEnough(bitrates: number[]): number[] {
  return bitrates.filter((_, place) => place < RUNGS.least || bitrates[place - 1] > LOW_ENOUGH);
}

/** To three digits, and to the whole kbit/s that encoders take. */
export function roundBitrate(bitrate: number): number {
  return 1000 * Math.max(1, Math.round(Number((bitrate / 1000).toPrecision(3))));
}
