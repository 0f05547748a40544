// The frames that an audience sees of a small video, and their scores against the source.

import { drain } from "@rescale/core/backend";
import { hasWeights, type ModelInfo } from "@rescale/core/model";
import { type Context, type SmallVideo, type SourceVideo, smallFrameAt } from "@rescale/core/pipeline";
import { type Bytes, type FrameFormat, numbersIn, type Span } from "@rescale/core/video";
import { converter, type FrameConverter } from "../compare/conform.ts";
import { planeFormatOf } from "./comparison.ts";
import { PlaneComparison, type PlaneScore } from "./plane-comparison.ts";

export const AUDIENCES = ["any-player", "restored"] as const;
export type Audience = (typeof AUDIENCES)[number];

/** Gives the frames of a span at the source's size. */
export type FrameView = (span: Span, format: FrameFormat, context: Context) => Promise<Bytes[]>;

/** Whether an ordinary player shows something other than the restored frames. */
export function playsDifferently(info: ModelInfo): boolean {
  return hasWeights(info) || info.scale * info.temporalFactor > 1;
}

/** A player shows each small frame until the next, and stretches it with its padding. A view serves one format. */
export function asPlayed(video: SmallVideo): FrameView {
  let enlarge: FrameConverter | undefined;
  return async (span, format, context) => {
    const frames: Bytes[] = [];
    for (const frame of numbersIn(span)) {
      const small = await video.stored(smallFrameAt(frame, video.method.info));
      enlarge ??= converter(small.format, format);
      frames.push(await enlarge(small.bytes, context));
    }
    return frames;
  };
}

export function viewFor(audience: Audience, video: SmallVideo): FrameView {
  if (audience === "any-player" && playsDifferently(video.method.info)) return asPlayed(video);
  return (span, format, context) => video.frames(span, format, context);
}

/** The score of each frame in `spans`, on the stored planes. */
export async function scoreView(
  source: SourceVideo,
  view: FrameView,
  spans: Span[],
  vmaf: boolean,
  context: Context,
): Promise<PlaneScore[]> {
  const { backend, signal, onProgress } = context;
  const { format: own } = source.reference.clip.video;
  const format = planeFormatOf(own);
  const comparison = new PlaneComparison({ vmaf });
  const frames = spans.flatMap(numbersIn);
  let done = 0;
  for (const span of spans) {
    signal.throwIfAborted();
    onProgress({ task: "Scoring", done, total: frames.length });
    done += span.count;
    const [reference, distorted] = await Promise.all([
      format === own ? source.reference.frames(span) : drain(backend, source.read(span, context), format),
      view(span, format, context),
    ]);
    await comparison.add(span, reference, distorted, format, backend);
  }
  return frames.flatMap((frame) => comparison.scoresAt(frame) ?? []);
}
