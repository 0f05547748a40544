// Which frame of a file stands for which of its source.

import { durationSeconds, frameCount, frameEdges, type Timing } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { type Matches, type MatchOptions, matchFrames } from "./matching.ts";
import { distanceOf, type Signature } from "./signature.ts";

/** Frame rates this near are the same: 29.97 is often written as 30. */
const SAME_RATE = 0.01;
/** Frames that were dropped lose nothing if showing the ones before them fits within this factor. */
const AS_GOOD = 1.25;

export interface Pairing {
  /** Set if the frame rates differ, so that a source frame meets the one that a player shows at its time. */
  byTime: boolean;
  /** For each source frame, a place in what `framesByPlace` gives. */
  places: Matches;
}

/** Where a file leaves the source's order in mid-clip. */
export interface Slip {
  /** The first frames after the last pair, in the source and in the file. */
  frame: number;
  partner: number;
  /** How many of the source's frames the file lacks there, and how many it has that are repeated or added. */
  lost: number;
  extra: number;
}

/** A clip with a signature of each frame, or of the first ones. */
export interface WithSignatures {
  timing: Timing;
  signatures: Signature[];
}

export const meanFrameRate = (timing: Timing): number => frameCount(timing) / durationSeconds(timing);

export function ratesDiffer(source: Timing, file: Timing): boolean {
  return (
    frameCount(file) !== frameCount(source) && Math.abs(meanFrameRate(file) / meanFrameRate(source) - 1) > SAME_RATE
  );
}

/** Containers round their times, and say anything of the last frame's length. */
export function isSteady(timing: Timing): boolean {
  const starts = frameEdges(timing).slice(0, -1);
  const step = (starts[starts.length - 1] - starts[0]) / (starts.length - 1);
  return starts.every((start, frame) => frame === 0 || Math.abs(start - starts[frame - 1] - step) < step / 4);
}

/** The file's frames by their number, or `byTime` the one that it shows at the time of each source frame, and beyond. */
export function framesByPlace(source: Timing, file: Timing, byTime: boolean): number[] {
  const count = frameCount(file);
  if (!byTime) return Array.from({ length: count }, (_, frame) => frame);
  const [times, edges] = [source, file].map((timing) => frameEdges({ ...timing, start: 0 }));
  const step = 1 / meanFrameRate(source);
  const last = times.length - 1;
  // A little later, since containers round their times.
  const margin = Math.min(step, 1 / meanFrameRate(file)) / 4;
  const frames: number[] = [];
  for (let shown = 0; ; frames.push(shown)) {
    const time = (times[frames.length] ?? times[last] + (frames.length - last) * step) + margin;
    while (edges[shown + 1] <= time) shown++;
    if (shown === count) return frames;
  }
}

/** For each source frame, the file's frame. */
export function partnersOf({ places, byTime }: Pairing, source: Timing, file: Timing): Matches {
  const frames = framesByPlace(source, file, byTime);
  return places.map((place) => (place === undefined ? undefined : frames[place]));
}

export const pairedFrames = (matches: Matches): number[] =>
  matches.flatMap((match, frame) => (match === undefined ? [] : frame));

/** What is added to the number of the first source frame that has a partner, to find it in the file. */
export function offsetOf({ places }: Pairing): number {
  const [first = 0] = pairedFrames(places);
  return (places[first] ?? 0) - first;
}

export function slipsOf({ places }: Pairing, partners: Matches): Slip[] {
  const frames = pairedFrames(partners);
  return frames.slice(1).flatMap((next, index) => {
    const last = frames[index];
    const between = (matches: Matches): number => Math.max(0, (matches[next] ?? 0) - (matches[last] ?? 0) - 1);
    const lost = next - last - 1;
    // A file of a higher frame rate has frames between any two pairs.
    const extra = between(places) > 0 ? between(partners) : 0;
    return lost + extra > 0 ? { frame: last + 1, partner: (partners[last] ?? 0) + 1, lost, extra } : [];
  });
}

export interface ScoredPairing extends Pairing {
  pairs: number;
  slips: number;
  /** The mean distance of its pairs. */
  distance: number;
}

async function pairBy(
  byTime: boolean,
  source: WithSignatures,
  file: WithSignatures,
  options: Omit<MatchOptions, "converted">,
): Promise<ScoredPairing> {
  const frames = framesByPlace(source.timing, file.timing, byTime).filter((frame) => frame < file.signatures.length);
  const distorted = frames.map((frame, place) => (frame === frames[place - 1] ? undefined : file.signatures[frame]));
  const places = await matchFrames(source.signatures, distorted, { ...options, converted: byTime });
  const partners = partnersOf({ byTime, places }, source.timing, file.timing);
  const distances = pairedFrames(partners).map((frame) =>
    distanceOf(source.signatures[frame], file.signatures[partners[frame] ?? 0]),
  );
  const slips = slipsOf({ byTime, places }, partners).length;
  return { byTime, places, pairs: distances.length, slips, distance: sum(distances) / distances.length };
}

/**
 * A mean frame rate that differs does not show a conversion: a cut of a variable-rate clip has one, and so has a file
 * that lost frames and kept the times of the others. The pictures decide.
 */
export async function pairFrames(
  source: WithSignatures,
  file: WithSignatures,
  options: Omit<MatchOptions, "converted">,
): Promise<ScoredPairing> {
  if (!ratesDiffer(source.timing, file.timing)) return pairBy(false, source, file, options);
  const timed = await pairBy(true, source, file, options);
  if (isSteady(source.timing) && isSteady(file.timing) && timed.slips === 0) return timed;
  const numbered = await pairBy(false, source, file, options);
  if (numbered.pairs <= Math.min(source.signatures.length, file.signatures.length) / 2) return timed;
  if (isSteady(file.timing)) return numbered.slips <= timed.slips ? numbered : timed;
  return numbered.slips > 0 && timed.distance <= AS_GOOD * numbered.distance ? timed : numbered;
}
