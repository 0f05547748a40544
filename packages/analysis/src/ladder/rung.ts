// A finished rung: its stream, the weights that were adapted to it, and what it scores with them.

import { isEightBitSdr } from "@rescale/core/media";
import { filterModel } from "@rescale/core/model";
import { concerning, formatTag, type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { frameCount, type MediaFile, type Span, unroundTiming } from "@rescale/core/video";
import { type Carried, restoringFor } from "../adapt/carried.ts";
import { fitNetwork } from "../adapt/fine-tuning.ts";
import { spreadStarts } from "../adapt/random.ts";
import { type FrameView, viewFor } from "../measure/viewing.ts";
import { networkAt } from "../plan/candidates.ts";
import { EFFORT_TABLE } from "../plan/effort.ts";
import { sum } from "../report/metrics.ts";
import { type LadderRequest, nameOfStep } from "./request.ts";
import { type RungScores, type RungStream, scoresOf } from "./stream.ts";

/** VMAF takes a frame's motion from its neighbour. */
const NEIGHBOURS = 2;

export interface Rung<File> extends RungStream<File> {
  /** As an export of this stream would hold it. */
  tag: string;
  network: Carried["choice"];
  weights?: string;
  /** Enlarged by Lanczos, and restored. Each is `played`, and what that way gains on `framesRestored` of the frames. */
  lanczos: RungScores;
  restored: RungScores;
  framesRestored: number;
}

/** Pairs of frames all over the clip. */
function framesToRestore(total: number, most: number): Span[] {
  if (total <= most) return [{ start: 0, count: total }];
  return spreadStarts(total, most / NEIGHBOURS, NEIGHBOURS).map((start) => ({ start, count: NEIGHBOURS }));
}

/** `weights` were learnt on another stream of the same size. They are then tried, and nothing is learnt. */
export async function finishRung<File extends MediaFile>(
  source: SourceVideo,
  stream: RungStream<File>,
  { network, effort }: LadderRequest,
  given: MediaContext<File>,
  weights?: string,
): Promise<Rung<File>> {
  const { file, scale, encoding, slope, played } = stream;
  const context = { ...concerning(`rung ${nameOfStep(stream)}`, given), effort };
  const lanczos = filterModel("lanczos", scale);
  // The player restores nothing else.
  const own = isEightBitSdr(source.clip.video.format) ? networkAt(scale, { audience: "restored", network }) : undefined;
  const adaptation = own && (await fitNetwork(source, file, own, context, { slope, weights })).best;
  const restoring = adaptation ? restoringFor(own, adaptation) : lanczos;
  const choice = adaptation?.choice ?? "none";
  const { video: original } = source.clip;
  const tag = formatTag(
    { info: restoring.info, encoding },
    { ...original, timing: unroundTiming(original.timing) },
    { stream: await context.media.fingerprint(file), weights: adaptation?.weights },
  );

  await using video = new SmallVideo({ ...(await context.media.open(file, "a rung")), comment: tag }, restoring);
  const spans = framesToRestore(frameCount(original.timing), EFFORT_TABLE[effort].restoredFrames);
  let base: RungScores | undefined;
  async function scoresWith(view: FrameView): Promise<RungScores> {
    base ??= await scoresOf(source, viewFor("any-player", video), spans, context);
    const { psnrPlaneY, vmaf } = await scoresOf(source, view, spans, context);
    return {
      psnrPlaneY: played.psnrPlaneY + psnrPlaneY - base.psnrPlaneY,
      vmaf: played.vmaf && Math.min(100, played.vmaf + (vmaf ?? 0) - (base.vmaf ?? 0)),
    };
  }
  const enlarged = scale === 1 ? played : await scoresWith((...work) => video.frames(...work, lanczos));
  const restored = choice === "none" ? enlarged : await scoresWith(viewFor("restored", video));
  const framesRestored = sum(spans.map(({ count }) => count));
  return { ...stream, tag, network: choice, weights: adaptation?.weights, lanczos: enlarged, restored, framesRestored };
}
