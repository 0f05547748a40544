// Estimates from samples how good a method would look in a given number of bytes.

import {
  atRate,
  type EncoderSettings,
  lossyEncoderOf,
  nearestLevel,
  nextLevel,
  type Probe,
  shareOfWay,
} from "@rescale/core/media";
import { filterModel, framesPerGroup, type Model } from "@rescale/core/model";
import {
  type MediaContext,
  PictureEncoder,
  pullFrames,
  SmallVideo,
  SmallVideoWriter,
  SourceVideo,
} from "@rescale/core/pipeline";
import { type Bytes, type Clip, type Span, spansOf } from "@rescale/core/video";
import type { Stretch } from "./sample.ts";
import { mean, type Yardstick } from "./yardstick.ts";

/** The default of both x264 and x265. */
const KEY_FRAME_INTERVAL = 250;
/** An odd step meets every kind of frame. */
const SCORED_STEP = 3;
/** Within this factor of a probe's bytes, a curve is straight enough to read. */
const NEAR = 1.3;
const MAX_PROBES = 4;

/** By the target's yardstick. */
export interface Looks {
  /** After a bicubic upscale, as in an ordinary player. */
  played: number;
  restored: number;
}

export interface Estimate extends Looks {
  model: Model;
  /** The QP or CRF that meets the budget, or comes nearest. */
  level: number;
  /** Of the whole clip's video at that level. More than the budget if no level meets it. */
  bytes: number;
  /** The middle stretch, as it came nearest to the budget. */
  small: Clip;
}

/** The bytes that a clip is to take, and the sample that stands for it. */
export interface Target {
  sample: Stretch[];
  /** Of the whole clip. */
  frames: number;
  settings: EncoderSettings;
  /** The bytes for the whole clip's video. */
  budget: number;
  yardstick: Yardstick;
}

const middleOf = <T>(items: T[]): T => items[items.length >> 1];

/** What a model restores of a span, by the target's yardstick. */
async function measureSpan(
  { yardstick }: Target,
  video: SmallVideo,
  model: Model,
  { clip, frames }: Stretch,
  { start, count }: Span,
  context: MediaContext,
): Promise<number[]> {
  const wanted = { format: clip.video.format, frames: frames.slice(start, start + count), before: frames[start - 1] };
  return yardstick.measure(
    wanted,
    await video.frames({ start, count }, wanted.format, context, model),
    context.backend,
  );
}

/** Gives what encodes a stretch at any level. It is shrunk only once. */
async function shrinkOnce(
  { clip }: Stretch,
  model: Model,
  settings: EncoderSettings,
  level: number,
  context: MediaContext,
) {
  const encodingAt = (own: number) => atRate(settings, lossyEncoderOf(settings).search.mode, own);
  await using source = new SourceVideo(clip);
  const writer = new SmallVideoWriter(source, { ...model, encoding: encodingAt(level) }, context);
  const frames: Bytes[] = [];
  for await (const frame of pullFrames(writer.stream, context)) frames.push(frame);
  const held = { task: "Encoding", video: writer.stream.video, spans: spansOf(frames.length, 1), costly: false };
  const encoder = new PictureEncoder({ ...held, make: async ({ start }) => [frames[start]] }, context);
  return (own: number) => encoder.encode(encodingAt(own), { comment: writer.plainTag(encodingAt(own)) });
}

/** With `model`'s own shrinking, and restored by Lanczos. `level` is a first guess. */
export async function estimatePlain(
  target: Target,
  model: Model,
  level: number,
  context: MediaContext,
): Promise<Estimate> {
  const { sample, frames, settings, budget } = target;
  const encoder = lossyEncoderOf(settings);
  const encoders: Awaited<ReturnType<typeof shrinkOnce>>[] = [];
  for (const stretch of sample)
    encoders.push(await shrinkOnce(stretch, model, settings, nearestLevel(level, encoder), context));
  const filters = (["bicubic", "lanczos"] as const).map((filter) => filterModel(filter, model.info.scale));

  async function probe(own: number): Promise<Estimate> {
    const values = filters.map((): number[] => []);
    const sizes = [] as number[][];
    const smalls = [] as Clip[];
    for (const [index, stretch] of sample.entries()) {
      const file = await encoders[index](own);
      const [small, packets] = await Promise.all([context.media.open(file, "a sample"), context.media.packets(file)]);
      sizes.push(packets.map(({ bytes }) => bytes));
      smalls.push(small);
      await using video = new SmallVideo(small, model);
      for (let start = Math.min(1, packets.length - 1); start < packets.length; start += SCORED_STEP) {
        for (const [place, filter] of filters.entries())
          values[place].push(...(await measureSpan(target, video, filter, stretch, { start, count: 1 }, context)));
      }
    }
    // Each stretch starts with a key frame, and the whole clip has far fewer.
    const keys = Math.ceil(frames / KEY_FRAME_INTERVAL);
    const bytes =
      keys * mean(sizes.map(([key]) => key)) + (frames - keys) * (mean(sizes.flatMap((size) => size.slice(1))) || 0);
    const [played, restored] = values.map(target.yardstick.pool);
    return { model, level: own, bytes, played, restored, small: middleOf(smalls) };
  }

  const miss = ({ bytes }: Probe): number => Math.max(bytes / budget, budget / bytes);
  const probes: Estimate[] = [];
  let next: number | undefined = nearestLevel(level, encoder);
  while (next !== undefined && probes.length < MAX_PROBES) {
    probes.push(await probe(next));
    if (probes.length > 1 && probes.some((one) => miss(one) < NEAR)) break;
    next = nextLevel(probes, budget, encoder);
  }
  const [nearest, other] = probes.sort((a, b) => miss(a) - miss(b));
  if (!other || other.bytes === nearest.bytes || miss(nearest) >= NEAR) return nearest;
  // Two probes that lie close together say little of the slope.
  const share = Math.max(-2, shareOfWay(nearest, other, budget));
  const read = (key: "level" | keyof Looks): number => nearest[key] + share * (other[key] - nearest[key]);
  return { ...nearest, bytes: budget, level: read("level"), played: read("played"), restored: read("restored") };
}

const NETWORK_FRAMES = 4;

/** A network's gain over Lanczos on the same stream, from a few frames. `plain` is for its scale. */
export async function estimateNetwork(
  target: Target,
  model: Model,
  plain: Estimate,
  context: MediaContext,
): Promise<Estimate> {
  const own = model.info.shrinker.network ? await estimatePlain(target, model, plain.level, context) : plain;
  const stretch = middleOf(target.sample);
  await using video = new SmallVideo(own.small, model);
  await video.check(context);
  const from = video.spans.length >> 1;
  const before: number[] = [];
  const after: number[] = [];
  for (const span of video.spans.slice(from, from + Math.ceil(NETWORK_FRAMES / framesPerGroup(model.info)))) {
    before.push(
      ...(await measureSpan(target, video, filterModel("lanczos", model.info.scale), stretch, span, context)),
    );
    after.push(...(await measureSpan(target, video, model, stretch, span, context)));
  }
  return { ...own, model, restored: own.restored + target.yardstick.pool(after) - target.yardstick.pool(before) };
}
