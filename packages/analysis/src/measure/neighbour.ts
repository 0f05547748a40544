// A second point of a plain method's curve, which turns a lead in quality into bytes.

import { atRate, type LossyEncoding, lossyEncoderOf, nearestLevel } from "@rescale/core/media";
import { framesPerGroup } from "@rescale/core/model";
import { type MediaContext, type Method, type SourceVideo, videoBytesOf } from "@rescale/core/pipeline";
import { frameCount, type MediaFile, spansOf } from "@rescale/core/video";
import type { Neighbour } from "../report/slope.ts";
import type { ScoringOptions } from "./comparison.ts";
import { RoundTrip } from "./round-trip.ts";

const SCORED_GROUPS = 12;
/** In doublings of the bytes. Between nearer encodes, a slope would be mostly noise. */
const STEP = 0.5;

function evenly<T>(items: T[], most: number): T[] {
  // An odd step meets every kind of frame.
  const step = items.length > most ? Math.ceil(items.length / most) | 1 : 1;
  return items.filter((_, index) => index % step === step >> 1);
}

/** About so many `doublings` of the bytes away, unless that is too near. */
export function neighbouring(encoding: LossyEncoding, doublings = 0): LossyEncoding {
  const { mode, value } = encoding.rate;
  if (mode === "bitrate") return atRate(encoding, mode, Math.round(value * 2 ** STEP));
  const encoder = lossyEncoderOf(encoding);
  const levelAt = (away: number): number => nearestLevel(value - away * encoder.levelsPerHalving, encoder);
  const isFar = Math.abs(levelAt(doublings) - value) >= STEP * encoder.levelsPerHalving;
  return atRate(encoding, mode, levelAt(isFar ? doublings : value > encoder.maxLevel / 3 ? STEP : -STEP));
}

/** Scores a few frames of the method's `file`, which is encoded here if there is none. */
export async function measureNeighbour<File extends MediaFile>(
  source: SourceVideo,
  { method, file }: { method: Method; file?: File },
  { border, vmaf }: ScoringOptions,
  context: MediaContext<File>,
): Promise<Neighbour> {
  await using roundTrip = new RoundTrip(source, method, { border, vmaf, file, scoresAlone: true });
  const bytes = await videoBytesOf(await roundTrip.encode(context), context);
  const spans = spansOf(frameCount(source.clip.video.timing), framesPerGroup(method.info));
  for (const span of evenly(spans, SCORED_GROUPS)) {
    context.signal.throwIfAborted();
    using reference = await source.read(span, context);
    await roundTrip.score(span, reference, context);
  }
  return { bytes, scores: roundTrip.soFar().scores.flatMap((score, frame) => (score ? { frame, score } : [])) };
}
