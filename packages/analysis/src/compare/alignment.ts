// Aligns a file with its source: which frames pair up, and where its picture lies in the source's.

import type { Context } from "@rescale/core/pipeline";
import { type Bytes, type Clip, ClipReader, convertClip, frameCount, sameSize } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { wholeOf } from "./areas.ts";
import { commonConversion } from "./common-range.ts";
import { SEARCHED } from "./matching.ts";
import {
  framesByPlace,
  meanFrameRate,
  offsetOf,
  type Pairing,
  pairedFrames,
  pairFrames,
  partnersOf,
  type ScoredPairing,
} from "./pairing.ts";
import { barsDiffer, findRegistration, type Registration } from "./registration.ts";
import { scanClip } from "./scan.ts";
import type { Signature } from "./signature.ts";

const SAMPLES = 4;
/** Frames of one size need no registration if their distance is at most this share of their variance. */
const IN_PLACE = 0.005;

export interface Alignment extends Pairing {
  /** That of the first pair. Later pairs have others if the file slips. */
  offset: number;
  /** Set if another offset was asked for: the one at which the pictures match. */
  foundOffset?: number;
  /** Undefined where both hold the whole picture. */
  registration?: Registration;
}

/** From each stretch of the clip, the frame with the most contrast. */
function samplesAmong(frames: number[], signatures: Signature[]): number[] {
  const length = Math.ceil(frames.length / SAMPLES);
  return Array.from({ length: Math.ceil(frames.length / length) }, (_, part) =>
    frames
      .slice(part * length, (part + 1) * length)
      .reduce((best, frame) => (signatures[frame].contrast > signatures[best].contrast ? frame : best)),
  );
}

async function pick(clip: Clip, numbers: number[]): Promise<Bytes[]> {
  await using reader = new ClipReader(clip);
  return await reader.pick(numbers);
}

/** The offsets that are searched always include `around`. */
export async function findAlignment(original: Clip, encoded: Clip, context: Context, around = 0): Promise<Alignment> {
  // Depth does not matter here, but pictures match only if both are HDR of one kind, or neither is.
  const { sdr } = commonConversion(original.video.format, encoded.video.format);
  const source = convertClip(original, { sdr });
  const file = convertClip(encoded, { sdr });
  const { format, timing } = source.video;
  const own = file.video;
  const speed = Math.max(1, meanFrameRate(own.timing) / meanFrameRate(timing));
  const reach = SEARCHED.most + SEARCHED.beyond + Math.abs(around);

  async function pairOn({ area, window }: Registration) {
    const [reference, distorted] = await Promise.all([
      scanClip(source, area, framesByPlace(timing, own.timing, true).length + frameCount(own.timing) + reach, context),
      scanClip(file, window, Math.ceil(speed * (frameCount(timing) + reach)), context),
    ]);
    const options = { around, signal: context.signal };
    const pairing = await pairFrames({ ...reference, timing }, { ...distorted, timing: own.timing }, options);
    return { reference, distorted, pairing };
  }

  const whole = await pairOn({ area: wholeOf(format), window: wholeOf(own.format) });
  const { signatures } = whole.reference;
  const sourceShape = { format, picture: whole.reference.picture };
  const fileShape = { format: own.format, picture: whole.distorted.picture };
  const hasOtherBars = barsDiffer(sourceShape, fileShape);
  const variance = sum(signatures.map(({ contrast }) => contrast ** 2)) / signatures.length;
  const aligned = ({ byTime, places }: Pairing, registration?: Registration): Alignment => ({
    byTime,
    places,
    registration,
    offset: offsetOf({ byTime, places }),
  });
  if (!hasOtherBars && sameSize(format, own.format) && whole.pairing.distance <= IN_PLACE * variance)
    return aligned(whole.pairing);

  // Registration needs frames that match, and matching needs the right registration. So each guess at the pairs is tried:
  // under a moving camera, a wrong registration fits a wrong frame fairly well.
  const within = hasOtherBars ? await pairOn({ area: sourceShape.picture, window: fileShape.picture }) : whole;
  const inStep = { byTime: whole.pairing.byTime, places: signatures.map((_, frame) => frame + around) };
  const guesses = [within.pairing, whole.pairing, inStep].map((pairing) => partnersOf(pairing, timing, own.timing));
  let best: { pairing: ScoredPairing; registration?: Registration } = whole;
  for (const partners of new Map(guesses.map((guess) => [guess.join(), guess])).values()) {
    const firstShown = pairedFrames(partners).filter((frame) => partners[frame] !== partners[frame - 1]);
    if (firstShown.length === 0) continue;
    const samples = samplesAmong(firstShown, signatures);
    const [reference, distorted] = await Promise.all([
      pick(source, samples),
      pick(
        file,
        samples.map((frame) => partners[frame] ?? 0),
      ),
    ]);
    const registration = findRegistration({ ...sourceShape, frames: reference }, { ...fileShape, frames: distorted });
    const { pairing } = registration ? await pairOn(registration) : whole;
    if (pairing.distance < best.pairing.distance) best = { pairing, registration };
  }
  return aligned(best.pairing, best.registration);
}

/** Another offset than the one that was found holds for the whole clip. */
export function atOffset(found: Alignment, offset: number, source: Clip): Alignment {
  if (offset === found.offset) return found;
  const places = Array.from({ length: frameCount(source.video.timing) }, (_, frame) => frame + offset);
  return { ...found, places, offset, foundOffset: found.offset };
}
