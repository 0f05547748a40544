import { advisedError } from "../support/wording.ts";
import type { Clip } from "../video/clip.ts";
import { frameCount, frameEdges, type Timing } from "../video/timing.ts";
import type { MediaContext } from "./context.ts";
import type { Tag } from "./tag.ts";

/**
 * Refuses an export that would restore to wrong pictures, unless the context ignores damage. Encoding it again changes the
 * packets' sizes, which damage inside them does not.
 */
export async function checkExport(
  { name, file, damage }: Clip,
  { stream }: Tag,
  context: MediaContext,
): Promise<{ isEncodedAgain?: boolean; fault?: string }> {
  const found = stream && file && !damage ? await context.media.fingerprint(file) : stream;
  if (found?.bytes !== stream?.bytes) {
    context.onNote?.(`${name} was encoded again after its export, and is restored as it is now`);
    return { isEncodedAgain: true };
  }
  const fault =
    found?.sha256 === stream?.sha256
      ? damage?.message
      : `${name} is damaged: its frames are not those that were exported`;
  if (fault === undefined) return {};
  if (!context.ignoreDamage)
    throw advisedError(
      "damaged-export",
      `${fault}. Use another copy`,
      (option) => `or restore what is left with ${option("ignoreDamage")}`,
    );
  context.onNote?.(`${fault}. It is restored all the same, so some pictures may be wrong`);
  return { fault };
}

/** For each frame that was `written`, the nearest in time that is `left`. So a lost frame does not move those after it. */
export function placesOfFrames(written: Timing, left: Timing): number[] {
  if (frameCount(written) === frameCount(left)) return Array.from({ length: frameCount(left) }, (_, frame) => frame);
  const [wanted, times] = [written, left].map((timing) => frameEdges(timing).slice(0, -1));
  let place = 0;
  return wanted.map((time) => {
    while (place + 1 < times.length && times[place + 1] - time < time - times[place]) place++;
    return place;
  });
}
