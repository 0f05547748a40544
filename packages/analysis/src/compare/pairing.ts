// Which frame of a file stands for which of its source.

import type { Context } from "@rescale/core/pipeline";
import { type Clip, durationSeconds, frameCount, frameEdges, type Timing } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { distanceOf, type Thumbnail, thumbnailer } from "./thumbnail.ts";

/** Frame rates this near are the same: 29.97 is often written as 30. */
const SAME_RATE = 0.01;
/** The frames that are searched beyond the difference in length, and the most in all. */
const SEARCHED = { beyond: 120, most: 3600 };
const PAIRS_FOR_EACH_OFFSET = 40;
/** An offset must fit this much better than none, or a still scene would get one by chance. */
const CLEAR_LEAD = 0.8;

export interface Pairing {
  /** Set if the frame rates differ, so that a source frame meets the one that a player shows at its time. */
  byTime: boolean;
  /** Takes a source frame's number with the offset added. Undefined past the file's ends. */
  partnerOf(frame: number): number | undefined;
}

export const rateOfFrames = (timing: Timing): number => frameCount(timing) / durationSeconds(timing);

export function pairingOf(source: Timing, file: Timing): Pairing {
  const count = frameCount(file);
  const byTime = count !== frameCount(source) && Math.abs(rateOfFrames(file) / rateOfFrames(source) - 1) > SAME_RATE;
  if (!byTime) return { byTime, partnerOf: (frame) => (frame >= 0 && frame < count ? frame : undefined) };
  const [times, edges] = [source, file].map((timing) => frameEdges({ ...timing, start: 0 }));
  const [step, last] = [1 / rateOfFrames(source), times.length - 1];
  return {
    byTime,
    partnerOf(frame) {
      // A little later, since containers round their times.
      const time = (times[frame] ?? times[last] + (frame - last) * step) + Math.min(step, 1 / rateOfFrames(file)) / 4;
      if (frame < 0 || time >= edges[count]) return undefined;
      let [low, high] = [0, count];
      while (high - low > 1)
        [low, high] = edges[(low + high) >> 1] <= time ? [(low + high) >> 1, high] : [low, (low + high) >> 1];
      return low;
    },
  };
}

async function thumbnailsOf({ name, video, frames }: Clip, wanted: number, context: Context): Promise<Thumbnail[]> {
  const total = Math.min(Math.ceil(wanted), frameCount(video.timing));
  const [thumbnailOf, thumbnails] = [thumbnailer(video.format), [] as Thumbnail[]];
  for await (const frame of frames(0)) {
    context.signal.throwIfAborted();
    context.onProgress({ task: `Finding the offset: ${name}`, done: thumbnails.length, total });
    if (thumbnails.push(thumbnailOf(frame)) === total) break;
  }
  return thumbnails;
}

/** What is added to a source frame's number to find it in the file. */
export async function findOffset(source: Clip, file: Clip, context: Context): Promise<number> {
  const { byTime, partnerOf } = pairingOf(source.video.timing, file.video.timing);
  const speed = byTime ? rateOfFrames(file.video.timing) / rateOfFrames(source.video.timing) : 1;
  const surplus = frameCount(source.video.timing) - frameCount(file.video.timing) / speed;
  const reach = (extra: number): number => Math.min(SEARCHED.most, SEARCHED.beyond + Math.max(0, extra));
  const [wanted, seen] = await Promise.all([
    thumbnailsOf(source, reach(surplus), context),
    thumbnailsOf(file, speed * reach(-surplus), context),
  ]);
  const length = Math.floor(seen.length / speed);

  function misfitOf(offset: number): number {
    const [first, end] = [Math.max(0, -offset), Math.min(wanted.length, length - offset)];
    if (end - first < Math.max(1, Math.min(wanted.length, length) / 2)) return Number.POSITIVE_INFINITY;
    const count = Math.min(PAIRS_FOR_EACH_OFFSET, end - first);
    const frames = Array.from({ length: count }, (_, pair) => first + Math.floor((pair * (end - first)) / count));
    // Where a file repeats or skips frames, only the first source frame of each shows the same moment.
    const distances = frames.flatMap((frame) => {
      const partner = partnerOf(frame + offset) ?? -1;
      return seen[partner] && partner !== partnerOf(frame + offset - 1) ? distanceOf(wanted[frame], seen[partner]) : [];
    });
    return distances.length > 0 ? sum(distances) / distances.length : Number.POSITIVE_INFINITY;
  }

  let best = { offset: 0, misfit: CLEAR_LEAD * misfitOf(0) };
  for (let offset = 1 - wanted.length; offset < length; offset++) {
    const misfit = misfitOf(offset);
    if (misfit < best.misfit) best = { offset, misfit };
  }
  return best.offset;
}
