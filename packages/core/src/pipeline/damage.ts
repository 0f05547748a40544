import { RescaleError } from "../support/errors.ts";
import type { Clip } from "../video/clip.ts";
import { frameCount, frameEdges, type Timing } from "../video/timing.ts";
import type { MediaContext } from "./context.ts";
import type { Tag } from "./tag.ts";

async function findDamage({ name, file, damage }: Clip, tag: Tag, context: MediaContext): Promise<string | undefined> {
  if (damage) return damage.message;
  if (!tag.checksum || !file || (await context.media.checksum(file, context.signal)) === tag.checksum) return undefined;
  return `${name} is damaged, or was encoded again: its frames are not those that were exported`;
}

/** Refuses an export that would restore to wrong pictures, unless the context ignores damage. */
export async function checkExport(clip: Clip, tag: Tag, context: MediaContext): Promise<void> {
  const damage = await findDamage(clip, tag, context);
  if (damage === undefined) return;
  if (!context.ignoreDamage)
    throw new RescaleError("damaged-export", `${damage}. Use another copy, or --ignore-damage to restore what is left`);
  context.onNote?.(`${damage}. It is restored all the same, so some pictures may be wrong`);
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
