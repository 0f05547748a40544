// How a file lies on its source, in time and in the frame.

import type { Context } from "@rescale/core/pipeline";
import { type Bytes, type Clip, ClipReader, frameCount, sameSize } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { wholeOf } from "./areas.ts";
import { barsDiffer, type Framing, findFraming } from "./framing.ts";
import { SEARCHED } from "./matching.ts";
import {
  framesByPlace,
  type JudgedPairing,
  offsetOf,
  type Pairing,
  pairedFrames,
  pairFrames,
  partnersOf,
  rateOfFrames,
} from "./pairing.ts";
import type { Sketch } from "./sketch.ts";
import { survey } from "./survey.ts";

const SAMPLES = 4;
/** Frames of one size whose distance is this share of their variance or less lie on each other. */
const IN_PLACE = 0.005;

export interface Alignment extends Pairing {
  /** That of the first pair. Later pairs have others if the file slips. */
  offset: number;
  /** Set if another offset was asked for: the one at which the pictures match. */
  foundOffset?: number;
  /** Undefined where both hold the whole picture. */
  framing?: Framing;
}

/** From each stretch of the clip, the frame with the most contrast. */
function samplesAmong(frames: number[], sketches: Sketch[]): number[] {
  const length = Math.ceil(frames.length / SAMPLES);
  return Array.from({ length: Math.ceil(frames.length / length) }, (_, part) =>
    frames
      .slice(part * length, (part + 1) * length)
      .reduce((best, frame) => (sketches[frame].contrast > sketches[best].contrast ? frame : best)),
  );
}

async function pick(clip: Clip, numbers: number[]): Promise<Bytes[]> {
  await using reader = new ClipReader(clip);
  return await reader.pick(numbers);
}

/** The search for the offset takes in `around`, however far off that lies. */
export async function findAlignment(source: Clip, file: Clip, context: Context, around = 0): Promise<Alignment> {
  const { format, timing } = source.video;
  const own = file.video;
  const speed = Math.max(1, rateOfFrames(own.timing) / rateOfFrames(timing));
  const reach = SEARCHED.most + SEARCHED.beyond + Math.abs(around);

  async function pairOn({ area, window }: Framing) {
    const [wanted, seen] = await Promise.all([
      survey(source, area, framesByPlace(timing, own.timing, true).length + frameCount(own.timing) + reach, context),
      survey(file, window, Math.ceil(speed * (frameCount(timing) + reach)), context),
    ]);
    const options = { around, signal: context.signal };
    const pairing = await pairFrames({ ...wanted, timing }, { ...seen, timing: own.timing }, options);
    return { wanted, seen, pairing };
  }

  const whole = await pairOn({ area: wholeOf(format), window: wholeOf(own.format) });
  const { sketches } = whole.wanted;
  const sourceShape = { format, picture: whole.wanted.picture };
  const fileShape = { format: own.format, picture: whole.seen.picture };
  const hasOtherBars = barsDiffer(sourceShape, fileShape);
  const variance = sum(sketches.map(({ contrast }) => contrast ** 2)) / sketches.length;
  const aligned = ({ byTime, places }: Pairing, framing?: Framing): Alignment => ({
    byTime,
    places,
    framing,
    offset: offsetOf({ byTime, places }),
  });
  if (!hasOtherBars && sameSize(format, own.format) && whole.pairing.distance <= IN_PLACE * variance)
    return aligned(whole.pairing);

  // A framing is found from frames that match, and those only within the right framing. So each guess at them is tried:
  // under a moving camera, a wrong framing fits a wrong frame fairly well.
  const within = hasOtherBars ? await pairOn({ area: sourceShape.picture, window: fileShape.picture }) : whole;
  const inStep = { byTime: whole.pairing.byTime, places: sketches.map((_, frame) => frame + around) };
  const guesses = [within.pairing, whole.pairing, inStep].map((pairing) => partnersOf(pairing, timing, own.timing));
  let best: { pairing: JudgedPairing; framing?: Framing } = whole;
  for (const partners of new Map(guesses.map((guess) => [guess.join(), guess])).values()) {
    const firstShown = pairedFrames(partners).filter((frame) => partners[frame] !== partners[frame - 1]);
    if (firstShown.length === 0) continue;
    const samples = samplesAmong(firstShown, sketches);
    const [wanted, seen] = await Promise.all([
      pick(source, samples),
      pick(
        file,
        samples.map((frame) => partners[frame] ?? 0),
      ),
    ]);
    const framing = findFraming({ ...sourceShape, frames: wanted }, { ...fileShape, frames: seen });
    const { pairing } = framing ? await pairOn(framing) : whole;
    if (pairing.distance < best.pairing.distance) best = { pairing, framing };
  }
  return aligned(best.pairing, best.framing);
}

/** Another offset than the one that was found holds for the whole clip. */
export function atOffset(found: Alignment, offset: number, source: Clip): Alignment {
  if (offset === found.offset) return found;
  const places = Array.from({ length: frameCount(source.video.timing) }, (_, frame) => frame + offset);
  return { ...found, places, offset, foundOffset: found.offset };
}
