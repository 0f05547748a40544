import { type Damage, describeDamage, paceOf } from "@rescale/core/video";
import { type InputVideoTrack, MatroskaInputFormat } from "mediabunny";
import { framesBeforeCut } from "./sample-table.ts";
import { reading } from "./unreadable.ts";

/** Muxers differ by this much in what they count into a duration. */
const SURE_SECONDS = 0.5;

/**
 * mediabunny skips what it cannot read. An MP4's index tells of that. Matroska lists no frames, so a loss shows only as a
 * gap in a steady rate, or as an early end. Either may be harmless, and `damage` is set only where it is not.
 */
export async function findMissingFrames(
  track: InputVideoTrack,
  file: Blob,
  times: number[],
  name: string,
): Promise<{ damage?: Damage } | undefined> {
  const { input } = track;
  if (!((await input.getFormat()) instanceof MatroskaInputFormat)) {
    const listed = await framesBeforeCut(file);
    return listed === undefined ? undefined : { damage: describeDamage(name, true, times.length, listed) };
  }
  const { step, gaps } = paceOf(times);
  const declared = (await reading(() => input.getDurationFromMetadata())) ?? 0;
  const missing = declared - (await reading(() => input.computeDuration()));
  if (missing > SURE_SECONDS + (step || 0))
    return { damage: describeDamage(name, true, times.length, Math.round((declared - times[0]) / step) || null) };
  return gaps || missing > (step / 2 || 0.02) ? {} : undefined;
}
