// A few stretches of a clip, held in memory, that stand for all of it.

import { type Context, SourceVideo } from "@rescale/core/pipeline";
import { type Bytes, bytesPerFrame, type Clip, excerpt, frameCount, type Layout, numbersIn } from "@rescale/core/video";
import { EFFORT_TABLE, type Effort } from "./effort.ts";

/** About a second: long enough that most frames are predicted, as in the whole clip. */
const STRETCH_FRAMES = 32;
/** Those of four stretches of 1080p. */
const MAX_BYTES = 400e6;

/** Evenly spread. The frames are converted to `layout`, if they have another. */
export async function sampleOf(clip: Clip, layout: Layout, effort: Effort, context: Context): Promise<Clip[]> {
  const { most, share } = EFFORT_TABLE[effort].samples;
  const total = frameCount(clip.video.timing);
  const format = { ...clip.video.format, layout };
  const room = Math.floor(MAX_BYTES / bytesPerFrame(format));
  const count = Math.min(total, STRETCH_FRAMES, room);
  const wanted = Math.max(1, Math.floor(Math.min(most, (share * total) / count, room / count)));
  await using source = new SourceVideo(clip);
  const stretches: Clip[] = [];
  for (let index = 0; index < wanted; index++) {
    const span = { start: Math.round((total * (index + 0.5)) / wanted - count / 2), count };
    const held: Bytes[] = [];
    for (const start of numbersIn(span)) {
      context.signal.throwIfAborted();
      context.onProgress({ task: "Reading samples", done: index * count + held.length, total: wanted * count });
      held.push(...(await source.framesIn(format, { start, count: 1 }, context)));
    }
    async function* frames(start: number): AsyncGenerator<Bytes, void> {
      yield* held.slice(start);
    }
    stretches.push({ name: clip.name, video: { ...excerpt(clip, span).video, format }, frames });
  }
  return stretches;
}
