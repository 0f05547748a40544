import type { FrameScore } from "@rescale/metrics";
import type { Group } from "../backend.ts";
import type { CodecSettings } from "../codec.ts";
import { FULL_SIZE, filterModel } from "../model/classical.ts";
import type { Model } from "../model/model.ts";
import { type Clip, ClipReader, type MediaFile } from "../video/clip.ts";
import { frameCount } from "../video/timing.ts";
import type { Measurement } from "./report.ts";
import { SmallVideo } from "./small-video.ts";
import { type Context, restore, shrink } from "./stages.ts";
import { writeSmallVideo } from "./write.ts";

/** What a model's result stands beside. Without a lossy codec, full size is the source itself and says nothing. */
export function baselinesFor({ info }: Model, { codec }: Pick<CodecSettings, "codec">): Model[] {
  const lanczos = filterModel("lanczos", info.spatialFactor);
  const other = codec === "lossless" ? filterModel("bicubic", info.spatialFactor) : FULL_SIZE;
  return [lanczos, other].filter((baseline) => baseline.info.id !== info.id);
}

/** How close a model's small frames are to the bicubic ones. */
async function fidelityOf(source: Group, small: Group, model: Model, context: Context): Promise<FrameScore[]> {
  using bicubic = await shrink(source, filterModel("bicubic", model.info.spatialFactor), context);
  return await context.backend.measure(bicubic, small, 0);
}

export interface GroupScores {
  scores: FrameScore[];
  /** Empty for a model without weights. */
  fidelity: FrameScore[];
}

export async function scoreGroup(
  { source, small, restored }: Record<"source" | "small" | "restored", Group>,
  model: Model,
  border: number,
  context: Context,
): Promise<GroupScores> {
  return {
    scores: await context.backend.measure(source, restored, border),
    fidelity: model.info.hash === null ? [] : await fidelityOf(source, small, model, context),
  };
}

/** The whole way for one model: shrinks, writes the file, restores from that file alone, and scores each frame. */
export async function evaluate<File extends MediaFile>(
  clip: Clip,
  model: Model,
  settings: CodecSettings,
  border: number,
  context: Context<File>,
): Promise<Measurement> {
  const { backend, codec, signal, onProgress } = context;
  // Rate counts the video stream alone, so the audio need not be copied.
  const file = await writeSmallVideo({ ...clip, file: undefined }, model, settings, context);
  await using smallVideo = new SmallVideo(await codec.open(file, "the small video"), model);
  await using reader = new ClipReader(clip);
  const total = frameCount(clip.video.timing);
  const groups: GroupScores[] = [];
  for (const span of smallVideo.spans) {
    signal.throwIfAborted();
    onProgress({ task: "Restoring", done: span.start, total });
    using small = await smallVideo.read(span, context);
    using restored = await restore(small, smallVideo.original.format, span.count, model, context);
    using source = backend.upload(await reader.read(span), clip.video.format);
    groups.push(await scoreGroup({ source, small, restored }, model, border, context));
  }
  return {
    model: model.info,
    settings,
    border,
    scores: groups.flatMap((group) => group.scores),
    fidelity: groups.flatMap((group) => group.fidelity),
    packets: await codec.packets(file),
  };
}
