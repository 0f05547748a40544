// Where every rung of a ladder has its key frames. A cut needs one anyway, so GOPs that start there save the next one:
// on a clip with a cut every 1.5 seconds, a fixed grid cost 0.35 dB.

import {
  atRate,
  framesPerGop,
  keyFramesOf,
  lossyEncoderOf,
  MAX_FORCED_KEY_FRAMES,
  type Packet,
} from "@rescale/core/media";
import { concerning, type MediaContext, SmallVideoWriter, SourceVideo } from "@rescale/core/pipeline";
import { type Clip, convertClip, frameCount, spansOf, TO_SDR } from "@rescale/core/video";
import { plainModelAt } from "../plan/candidates.ts";
import { sum } from "../report/metrics.ts";
import type { LadderRequest } from "./request.ts";

/** Cuts are looked for in frames of at least this height, or in the clip's own. */
const SEARCHED_HEIGHT = 270;
/** As a share of a GOP. A shorter shot, such as a flash, would make a segment that is nearly all key frame. */
const SHORTEST_SHOT = 1 / 4;

/** A true cut takes at least this share of a key frame's bytes without one. */
const DEAR = 0.4;
/** Among B-frames, the frame that pays for a cut may be that far from it. */
const REORDERED = 3;

/** A GOP's length apart, from each cut on. Before a cut, a short rest shares its frames with the GOP before it. */
export function keyFramesFor(cuts: number[], frames: number, gop: number): number[] {
  let starts = [0];
  // Each cut may force two key frames.
  for (let shortest = SHORTEST_SHOT * gop; cuts.length > 0; shortest *= 2) {
    starts = [0];
    for (const cut of cuts) if (cut - starts[starts.length - 1] >= shortest) starts.push(cut);
    if (2 * starts.length <= MAX_FORCED_KEY_FRAMES) break;
  }
  return starts.flatMap((start, shot) => {
    const cut = starts.at(shot + 1);
    const gops = spansOf((cut ?? frames) - start, gop);
    const last = gops[gops.length - 1];
    if (cut && gops.length > 1 && last.count < gop / 2) last.start -= Math.floor((gop - last.count) / 2);
    return gops.map((own) => start + own.start);
  });
}

/**
 * x264 proposes them in a quick, small encode: they are the key frames that come early. But it takes a fast scroll for a
 * cut too, so a second encode without them shows which are dear all the same.
 */
async function findCuts(clip: Clip, keyint: number, context: MediaContext): Promise<number[]> {
  const { format, timing } = clip.video;
  const gop = framesPerGop(keyint, timing);
  const model = plainModelAt(Math.max(1, Math.floor(Math.min(format.width, format.height) / SEARCHED_HEIGHT)));
  const encoding = atRate({ codec: "h264", preset: "veryfast", chroma: "420", keyint, wideSearch: true }, "crf", 30);
  async function packetsWith(keyFrames?: number[]): Promise<Packet[]> {
    const plain = convertClip(clip, TO_SDR);
    await using source = new SourceVideo({ ...plain, video: { ...plain.video, keyFrames } });
    return await context.media.packets(await new SmallVideoWriter(source, { ...model, encoding }, context).encode());
  }
  const free = await packetsWith();
  const keys = keyFramesOf(free);
  const proposed = keys.filter((frame, place) => frame - keys[place - 1] < gop);
  const onGrid = proposed.length > 0 ? await packetsWith(keyFramesFor([], free.length, gop)) : [];
  return proposed.filter((cut) => {
    const around = onGrid.slice(Math.max(0, cut - REORDERED), cut + REORDERED + 1);
    return sum(around.map(({ bytes }) => bytes)) > DEAR * free[cut].bytes;
  });
}

export async function chooseKeyFrames(
  clip: Clip,
  { settings }: LadderRequest,
  context: MediaContext,
): Promise<number[]> {
  const { timing } = clip.video;
  const searching = { ...concerning("finding the cuts", context), onNote: undefined };
  const cuts = lossyEncoderOf(settings).startsGopsAtCuts ? await findCuts(clip, settings.keyint, searching) : [];
  return keyFramesFor(cuts, frameCount(timing), framesPerGop(settings.keyint, timing));
}
