// A few stretches of a clip, held in memory, that stand for all of it.

import { type Context, SourceVideo } from "@rescale/core/pipeline";
import { type Bytes, bytesPerFrame, type Clip, excerpt, frameCount, type Layout, spansOf } from "@rescale/core/video";

const STRETCH_FRAMES = { least: 12, most: 32 };
const MAX_STRETCHES = 4;
/** So that trying several methods costs less than one encode of the whole clip. */
const FRAMES_FOR_EACH_STRETCH = 140;
const MAX_BYTES = 400e6;

export interface Stretch {
  clip: Clip;
  frames: Bytes[];
}

export function heldClip(like: Clip, frames: Bytes[]): Clip {
  return {
    ...like,
    async *frames(start) {
      yield* frames.slice(start);
    },
  };
}

/** The frames are converted to `layout`, if they have another. */
export async function sampleOf(clip: Clip, layout: Layout, context: Context): Promise<Stretch[]> {
  const total = frameCount(clip.video.timing);
  const format = { ...clip.video.format, layout };
  const room = Math.floor(MAX_BYTES / bytesPerFrame(format));
  const count = Math.min(total, STRETCH_FRAMES.most, Math.max(STRETCH_FRAMES.least, room));
  const wanted = Math.max(1, Math.floor(Math.min(MAX_STRETCHES, total / FRAMES_FOR_EACH_STRETCH, room / count)));
  await using source = new SourceVideo(clip);
  const stretches: Stretch[] = [];
  for (let index = 0; index < wanted; index++) {
    const start = Math.round((total * (index + 0.5)) / wanted - count / 2);
    const frames: Bytes[] = [];
    for (const { start: offset } of spansOf(count, 1)) {
      context.signal.throwIfAborted();
      context.onProgress({ task: "Reading samples", done: index * count + offset, total: wanted * count });
      frames.push(...(await source.framesIn(format, { start: start + offset, count: 1 }, context)));
    }
    const { name, video } = excerpt(clip, { start, count });
    stretches.push({ clip: heldClip({ name, video: { ...video, format }, frames: clip.frames }, frames), frames });
  }
  return stretches;
}
