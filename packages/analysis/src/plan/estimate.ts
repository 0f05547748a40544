// Estimates from samples how good a method would look in a given number of bytes.

import {
  atRate,
  bracket,
  type EncoderSettings,
  lossyEncoderOf,
  nearestLevel,
  nextLevel,
  type Probe,
  shareOfWay,
} from "@rescale/core/media";
import { filterModel, type Model } from "@rescale/core/model";
import {
  type MediaContext,
  PictureEncoder,
  pullFrames,
  SmallVideo,
  SmallVideoWriter,
  SourceVideo,
} from "@rescale/core/pipeline";
import { type Bytes, type Clip, type MediaFile, spansOf } from "@rescale/core/video";
import type { PlaneScore } from "../measure/plane-comparison.ts";
import { type Audience, type FrameView, scoreView, viewFor } from "../measure/viewing.ts";
import { isVmaf, sum } from "../report/metrics.ts";
import type { PlanMetric } from "./request.ts";
import { meanOf } from "./score.ts";

/** The default of both x264 and x265. */
const KEY_FRAME_INTERVAL = 250;
/** A probe aims past the budget by this factor, so that two mostly enclose it, far enough apart to show the slope. */
const OVERSHOOT = 1.2;
/**
 * How many frames in the middle of a stretch are scored. A stream needs a few runs of B-frames, whose quality varies. A
 * network's gain is a difference on the very same frames, which varies little.
 */
const SCORED_FRAMES = { stream: 12, network: 4 };

/** The samples that stand for a clip, and what they are to be judged by. */
export interface Trial {
  sample: Clip[];
  /** Of the whole clip. */
  frames: number;
  /** For the whole clip's video. */
  bytes: number;
  settings: EncoderSettings;
  audience: Audience;
  metric: PlanMetric;
}

export interface Estimate extends Probe {
  model: Model;
  /** The QP or CRF that meets the budget, or comes nearest. */
  level: number;
  /** Of the whole clip's video at that level. */
  bytes: number;
  fits: boolean;
  score: number;
  /** What the score gains when the bytes double. */
  slope: number;
  /** The stretches, encoded near that level. */
  files: MediaFile[];
}

type EncodedSample = Pick<Estimate, "level" | "bytes" | "files">;

const mean = (values: number[]): number => sum(values) / Math.max(1, values.length);

/** Gives what encodes the sample at any level. It is shrunk only once, for `level`. */
async function shrinkSample(
  { sample, frames, settings }: Trial,
  model: Model,
  level: number,
  context: MediaContext,
): Promise<(level: number) => Promise<EncodedSample>> {
  const encodingAt = (own: number) => atRate(settings, lossyEncoderOf(settings).search.mode, own);
  const encoders: ((level: number) => Promise<MediaFile>)[] = [];
  for (const stretch of sample) {
    await using source = new SourceVideo(stretch);
    const writer = new SmallVideoWriter(source, { ...model, encoding: encodingAt(level) }, context);
    const held: Bytes[] = [];
    for await (const frame of pullFrames(writer.stream, context)) held.push(frame);
    const stream = { task: "Encoding", video: writer.stream.video, spans: spansOf(held.length, 1), costly: false };
    const encoder = new PictureEncoder({ ...stream, make: async ({ start }) => [held[start]] }, context);
    encoders.push((own) => encoder.encode(encodingAt(own), { comment: writer.plainTag(encodingAt(own)) }));
  }
  return async (own) => {
    const files: MediaFile[] = [];
    const keyFrames: number[] = [];
    const others: number[] = [];
    for (const encode of encoders) {
      const file = await encode(own);
      const [first, ...rest] = (await context.media.packets(file)).map(({ bytes }) => bytes);
      files.push(file);
      keyFrames.push(first);
      others.push(...rest);
    }
    // Each stretch starts with a key frame, and the whole clip has far fewer.
    const keys = Math.ceil(frames / KEY_FRAME_INTERVAL);
    return { level: own, files, bytes: keys * mean(keyFrames) + (frames - keys) * mean(others) };
  };
}

/** The middle `count` frames of an encoded stretch, in whole groups. */
async function scoreStretch(
  stretch: Clip,
  video: SmallVideo,
  view: FrameView,
  count: number,
  metric: PlanMetric,
  context: MediaContext,
): Promise<PlaneScore[]> {
  const groups = Math.ceil(count / video.spans[0].count);
  // Rounded away from the key frame, which is coded more finely than the rest.
  const first = Math.max(0, Math.ceil((video.spans.length - groups) / 2));
  await using source = new SourceVideo(stretch);
  return await scoreView(source, view, video.spans.slice(first, first + groups), isVmaf(metric), context);
}

function withLanczos(video: SmallVideo): FrameView {
  const filter = filterModel("lanczos", video.method.info.scale);
  return (span, format, context) => video.frames(span, format, context, filter);
}

/** The stream that `model` shrinks to, seen without any network. `guess` is a level to start from. */
export async function estimateStream(
  trial: Trial,
  model: Model,
  guess: number,
  context: MediaContext,
): Promise<Estimate> {
  const { sample, bytes: budget, audience, metric } = trial;
  const encoder = lossyEncoderOf(trial.settings);
  let level: number | undefined = nearestLevel(guess, encoder);
  const encodeAt = await shrinkSample(trial, model, level, context);
  const probes: EncodedSample[] = [];
  while (level !== undefined) {
    probes.push(await encodeAt(level));
    const { over, under } = bracket(probes, budget);
    level = over && under ? undefined : nextLevel(probes, over ? budget / OVERSHOOT : budget * OVERSHOOT, encoder);
  }

  async function score({ files }: EncodedSample): Promise<number> {
    const frames: PlaneScore[] = [];
    for (const [index, file] of files.entries()) {
      await using video = new SmallVideo(await context.media.open(file, "a sample"), model);
      const view = audience === "restored" ? withLanczos(video) : viewFor(audience, video);
      frames.push(...(await scoreStretch(sample[index], video, view, SCORED_FRAMES.stream, metric, context)));
    }
    return meanOf(frames, metric);
  }

  const { over, under } = bracket(probes, budget);
  if (!under) return { ...probes[probes.length - 1], model, fits: false, score: Number.NEGATIVE_INFINITY, slope: 0 };
  const coarse = await score(under);
  if (!over) return { ...under, model, fits: true, score: coarse, slope: 0 };
  const rise = (await score(over)) - coarse;
  const share = shareOfWay(under, over, budget);
  return {
    model,
    level: under.level + share * (over.level - under.level),
    bytes: budget,
    fits: true,
    score: coarse + share * rise,
    slope: Math.max(0, rise / Math.log2(over.bytes / under.bytes)),
    files: share < 0.5 ? under.files : over.files,
  };
}

/** Its stream's estimate, plus what it gains over Lanczos on the middle stretch. `plain` is for its scale. */
export async function estimateNetwork(
  trial: Trial,
  model: Model,
  plain: Estimate,
  context: MediaContext,
): Promise<Estimate> {
  const { sample, metric } = trial;
  const stream = model.info.shrinker.network ? await estimateStream(trial, model, plain.level, context) : plain;
  const middle = sample.length >> 1;
  await using video = new SmallVideo(await context.media.open(stream.files[middle], "a sample"), model);
  await video.check(context);
  const score = async (view: FrameView): Promise<number> =>
    meanOf(await scoreStretch(sample[middle], video, view, SCORED_FRAMES.network, metric, context), metric);
  const gain = (await score(viewFor("restored", video))) - (await score(withLanczos(video)));
  return { ...stream, model, score: stream.score + gain };
}
