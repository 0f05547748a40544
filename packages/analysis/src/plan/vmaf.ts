// Encodes a whole clip to a VMAF.

import { type EncoderSettings, lossyEncoderOf, nearestLevel, nextLevel, type Probe } from "@rescale/core/media";
import { type SourceVideo, usualLevel } from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import type { FitContext } from "../adapt/fine-tuning.ts";
import { fitNetwork } from "../adapt/fine-tuning.ts";
import { USUAL_SLOPE } from "../adapt/price.ts";
import type { Audience } from "../measure/viewing.ts";
import { plainModelAt } from "./candidates.ts";
import { type Candidate, type Encoded, encodeAtLevel } from "./encode.ts";
import { scoreFile } from "./score.ts";

/** How far a result may land from its target. */
const WINDOW = { below: 0.5, above: 1.5 };
/** One that is further above is worth a second encode, for the bytes that it saves. */
const NEAR = 0.5;
const MAX_PROBES = 9;
/** Where a search starts: ordinary footage scores about 93 with these bits a pixel. */
const USUAL = { vmaf: 93, bitsPerPixel: 0.08 };

/** It grows about as the bytes do, so the search for a size finds a VMAF too. */
export const closeness = (vmaf: number): number => 1 / (101 - vmaf);

export function levelForVmaf(vmaf: number, settings: EncoderSettings): number {
  return usualLevel(settings, (USUAL.bitsPerPixel * closeness(vmaf)) / closeness(USUAL.vmaf));
}

/** 0 inside the window, and otherwise how far above or below it a score is. */
export function missOfVmaf(score: number, target: number): number {
  return Math.max(0, score - target - WINDOW.above) + Math.min(0, score - target + WINDOW.below);
}

/** Too fine a result is still of use, and too poor a one is not. */
export function isNearer(miss: number, other: number): boolean {
  return miss < 0 === other < 0 ? Math.abs(miss) < Math.abs(other) : other < 0;
}

/** The fewest bytes that were found inside the window, or else the nearest miss. Every frame is scored. */
export async function encodeToVmaf<File extends MediaFile>(
  source: SourceVideo,
  candidate: Candidate<File>,
  target: { vmaf: number; audience: Audience },
  context: FitContext<File>,
): Promise<Encoded<File>> {
  const { vmaf, audience } = target;
  const { model, settings } = candidate;
  const encoder = lossyEncoderOf(settings);
  let { stream, level: guess } = candidate;
  // A network learns only once, on a stream that meets the target without it.
  if (model.info.settings.adapt)
    stream ??= await encodeToVmaf(
      source,
      { ...candidate, model: plainModelAt(model.info.scale), network: model },
      target,
      context,
    );
  const adaptation = stream && (await fitNetwork(source, stream.file, model, context)).best;
  if (stream?.level !== undefined && adaptation)
    guess = stream.level + (encoder.levelsPerHalving * adaptation.gain) / USUAL_SLOPE;
  guess ??= levelForVmaf(vmaf, settings);

  const probes: (Probe & { result: Encoded<File>; miss: number })[] = [];
  let level: number | undefined = nearestLevel(guess, encoder);
  while (level !== undefined && probes.length < MAX_PROBES) {
    const encoded = await encodeAtLevel(source, { ...candidate, adaptation }, encoder.search.mode, level, context);
    const score = await scoreFile(source, encoded, audience, "vmaf", context);
    probes.push({ level, bytes: closeness(score), result: { ...encoded, score }, miss: missOfVmaf(score, vmaf) });
    if (probes.some(({ miss }) => miss === 0) && (probes.length > 1 || score <= vmaf + NEAR)) break;
    level = nextLevel(probes, closeness(vmaf), encoder);
  }
  probes.sort((a, b) => a.result.bytes - b.result.bytes);
  return probes.reduce((best, one) => (isNearer(one.miss, best.miss) ? one : best)).result;
}
