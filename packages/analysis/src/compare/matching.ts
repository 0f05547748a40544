// Matches two runs of frames by sequence alignment: each pair earns a reward, each gap has a fixed penalty whatever its
// length, and either run may start or end first.

import { distanceOf, type Signature } from "./signature.ts";

/** Offsets are searched this far beyond the difference in length, which counts up to `most` frames. */
export const SEARCHED = { beyond: 120, most: 3600 };

// A frame's error is the logarithm of how much further it is from a source frame than from the nearest one. It is
// large where a wrong partner would lower the score, and nothing in a still scene or under heavy coding noise.
/** This much error is ignored, since an encoder at a very low bitrate lags behind the motion. Less is if the lengths differ. */
const TOLERATED = { alone: 0.55, withLengths: 0.22 };
/** Distances below this, in squared levels, are rounding. */
const ROUNDING = 0.05;
/** For a pair without error. It outweighs a gap, so that a file may lose every other frame. */
const REWARD = 0.7;
const GAP_PENALTY = 0.6;
/** Keeps a still scene at its start. */
const OFFSET_PENALTY = 0.25;
/** For a frame that is like none of the source's. It stays where its neighbours put it, so a ruined frame is still scored. */
const UNRELATED_REWARD = 0.01;
/** Only enough to settle a tie. */
const TIE_BREAK = 1e-6;
/** What it costs that a neighbour of the source frame fits better, where the frame rate was converted. */
const NEIGHBOUR_PENALTY = 0.1;
const CELLS_BETWEEN_PAUSES = 2 ** 17;

/** For each source frame, its place among the file's frames. */
export type Matches = (number | undefined)[];

export interface MatchOptions {
  /** The offset that the search starts from. */
  around: number;
  /** Set if a converter picked the frames, and so may have taken a neighbour of the one that is expected. */
  converted: boolean;
  signal: AbortSignal;
}

/** How the best path came to a cell: the bits of `trace`. */
const FIRST = 1;
const AFTER_GAP = 2;
const SKIPS_PLACE = 4;
const SKIPS_FRAME = 8;

const isUnrelated = ({ contrast }: Signature, nearest: number): boolean => nearest > contrast ** 2 / 2 + 20;

/** What it earns to pair a file's frame with each of these source frames. */
function rewardsOf(
  distorted: Signature | undefined,
  reference: Signature[],
  converted: boolean,
  tolerated: number,
): number[] {
  if (!distorted) return reference.map(() => REWARD);
  const distances = reference.map((signature) => distanceOf(signature, distorted) + ROUNDING);
  const nearest = distances.reduce((least, distance) => Math.min(least, distance), Number.POSITIVE_INFINITY);
  if (isUnrelated(distorted, nearest)) return reference.map(() => UNRELATED_REWARD);
  const errors = distances.map((distance) => Math.max(0, Math.log(distance / nearest) - tolerated));
  return errors.map((own, at) => {
    const beside = converted ? NEIGHBOUR_PENALTY + Math.min(errors[at - 1] ?? own, errors[at + 1] ?? own) : own;
    return REWARD - Math.min(own, beside) - TIE_BREAK * Math.log(distances[at]);
  });
}

async function bestPath(
  reference: Signature[],
  distorted: (Signature | undefined)[],
  { around, converted, signal }: MatchOptions,
  tolerated: number,
): Promise<Matches> {
  const surplus = Math.max(-SEARCHED.most, Math.min(SEARCHED.most, distorted.length - reference.length));
  const lowest = Math.max(1 - reference.length, Math.min(0, surplus, around) - SEARCHED.beyond);
  const highest = Math.min(distorted.length - 1, Math.max(0, surplus, around) + SEARCHED.beyond);
  const firstFrameAt = (place: number): number => Math.max(0, place - highest);
  const trace: Uint8Array[] = [];
  // By source frame: the best total of a path whose last pair is here, and of one whose last pair is here or earlier.
  const paired = new Float64Array(reference.length).fill(Number.NEGATIVE_INFINITY);
  const upTo = paired.slice();
  let best = { total: Number.NEGATIVE_INFINITY, place: -1, frame: -1 };
  let cells = 0;

  for (const [place, signature] of distorted.entries()) {
    const first = firstFrameAt(place);
    const rewards = rewardsOf(signature, reference.slice(first, place - lowest + 1), converted, tolerated);
    const steps = new Uint8Array(rewards.length);
    trace.push(steps);
    // Backwards, so that each cell still finds the place before in `paired` and `upTo`.
    for (let frame = first + rewards.length - 1; frame >= first; frame--) {
      const opening = -(place === frame ? 0 : OFFSET_PENALTY) - (place === 0 || frame === 0 ? 0 : GAP_PENALTY);
      const inStep = frame > 0 ? paired[frame - 1] : Number.NEGATIVE_INFINITY;
      const afterGap = frame > 0 ? upTo[frame - 1] - GAP_PENALTY : Number.NEGATIVE_INFINITY;
      const before = Math.max(inStep, afterGap, opening);
      if (before > inStep) steps[frame - first] = before === opening ? FIRST : AFTER_GAP;
      paired[frame] = before + rewards[frame - first];
      const total =
        paired[frame] - (place === distorted.length - 1 || frame === reference.length - 1 ? 0 : GAP_PENALTY);
      if (total > best.total) best = { total, place, frame };
    }
    for (let frame = first; frame < first + rewards.length; frame++) {
      const most = Math.max(paired[frame], upTo[frame], frame > first ? upTo[frame - 1] : Number.NEGATIVE_INFINITY);
      if (most === upTo[frame]) steps[frame - first] |= SKIPS_PLACE;
      else if (most > paired[frame]) steps[frame - first] |= SKIPS_FRAME;
      upTo[frame] = most;
    }
    cells += rewards.length;
    if (cells < CELLS_BETWEEN_PAUSES) continue;
    cells = 0;
    await new Promise((resume) => setTimeout(resume));
    signal.throwIfAborted();
  }

  const matches: Matches = reference.map(() => undefined);
  let { place, frame } = best;
  for (let inGap = false; place >= 0; ) {
    const step = trace[place][frame - firstFrameAt(place)];
    if (inGap && step & SKIPS_PLACE) place--;
    else if (inGap && step & SKIPS_FRAME) frame--;
    else {
      matches[frame--] = place--;
      if (step & FIRST) break;
      inGap = (step & AFTER_GAP) > 0;
    }
  }
  return matches;
}

/** Whether the shorter run is a part of the longer one, or slips bring both to the same end. */
function explainsLengths(matches: Matches, places: number): boolean {
  const offsets = matches.flatMap((place, frame) => (place === undefined ? [] : place - frame));
  const isPart = offsets.length === Math.min(matches.length, places) && new Set(offsets).size === 1;
  return isPart || matches.at(-1) === places - 1;
}

/** A place in `distorted` is empty where the file shows the frame before for longer. */
export async function matchFrames(
  reference: Signature[],
  distorted: (Signature | undefined)[],
  options: MatchOptions,
): Promise<Matches> {
  if (reference.length !== distorted.length) {
    const matches = await bestPath(reference, distorted, options, TOLERATED.withLengths);
    if (explainsLengths(matches, distorted.length)) return matches;
  }
  return bestPath(reference, distorted, options, TOLERATED.alone);
}
