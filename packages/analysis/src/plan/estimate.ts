// Estimates from samples what a method would make of a whole clip.

import {
  atRate,
  bracket,
  type EncoderSettings,
  type LossyEncoder,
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
import {
  type Bytes,
  type Clip,
  durationSeconds,
  frameCount,
  type MediaFile,
  spansOf,
  type Timing,
} from "@rescale/core/video";
import type { PlaneScore } from "../measure/plane-comparison.ts";
import { type Audience, type FrameView, scoreView, viewFor } from "../measure/viewing.ts";
import { isVmaf, sum } from "../report/metrics.ts";
import type { PlanMetric } from "./request.ts";
import { meanOf, type Point } from "./score.ts";
import { closeness } from "./vmaf.ts";

/** In frames. The default of both x264 and x265. */
const KEY_FRAME_INTERVAL = 250;
/** A probe aims past its mark by this factor, so that two mostly enclose it, far enough apart to show the slope. */
const OVERSHOOT = 1.2;
/** Within this factor of another stream's bytes, that one's slope serves, and saves a second probe. */
const ALIKE = 1.1;
/**
 * How many frames in the middle of a stretch are scored. A stream needs a few runs of B-frames, whose quality varies. A
 * network's gain is a difference on the very same frames, which varies little.
 */
const SCORED_FRAMES = { stream: 12, network: 4 };

/** The samples that stand for a clip, and what they are to be judged by. */
export interface Trial {
  sample: Clip[];
  /** Of the whole clip. */
  timing: Timing;
  /** The levels that are tried. */
  search: LossyEncoder["search"];
  audience: Audience;
  metric: PlanMetric;
}

/** Where on their curves the methods are compared: at the bytes of the whole clip's video, at a level, or at a VMAF. */
export interface Aim {
  mode: "bytes" | "level" | "vmaf";
  value: number;
}

/** A stream that is scaled by a plain filter. */
export interface Stream {
  model: Model;
  settings: EncoderSettings;
  /** The QP or CRF that meets the aim, or comes nearest. */
  level: number;
}

/** Its bytes are those of the whole clip's video. */
export interface Estimate extends Stream, Point {
  /** Unset if it cannot get down to the bytes. */
  fits: boolean;
  /** What the score gains when the bytes double. It is 0 where that is unknown. */
  slope: number;
  /** The stretches, encoded near that level. */
  files: MediaFile[];
}

interface EncodedSample extends Pick<Estimate, "level" | "bytes" | "files"> {
  /** It is measured when it is first asked for. */
  score(): Promise<number>;
}

const mean = (values: number[]): number => sum(values) / Math.max(1, values.length);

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

/** How many of the whole clip's frames are like a stretch's first. Key frames that recur within one count as its others. */
function keyFramesIn({ sample, timing }: Trial, { keyint }: EncoderSettings): number {
  const frames = frameCount(timing);
  const interval = keyint ? (keyint * frames) / durationSeconds(timing) : KEY_FRAME_INTERVAL;
  return Math.ceil(frames / Math.max(interval, frameCount(sample[0].video.timing)));
}

/** Gives what encodes the sample at any level. It is shrunk only once. */
async function shrinkSample(
  trial: Trial,
  { model, settings, level: usual }: Stream,
  context: MediaContext,
): Promise<(level: number) => Promise<EncodedSample>> {
  const { sample, timing, search, audience, metric } = trial;
  const encodingAt = (level: number) => atRate(settings, search.mode, level);
  const encoders: ((level: number) => Promise<MediaFile>)[] = [];
  for (const stretch of sample) {
    await using source = new SourceVideo(stretch);
    const writer = new SmallVideoWriter(source, { ...model, encoding: encodingAt(usual) }, context);
    const held: Bytes[] = [];
    for await (const frame of pullFrames(writer.stream, context)) held.push(frame);
    const stream = { task: "Encoding", video: writer.stream.video, spans: spansOf(held.length, 1), costly: false };
    const encoder = new PictureEncoder({ ...stream, make: async ({ start }) => [held[start]] }, context);
    encoders.push((level) => encoder.encode(encodingAt(level), { comment: writer.plainTag(encodingAt(level)) }));
  }

  async function scoreOf(files: MediaFile[]): Promise<number> {
    const frames: PlaneScore[] = [];
    for (const [index, file] of files.entries()) {
      await using video = new SmallVideo(await context.media.open(file, "a sample"), model);
      const view = viewFor(audience, video);
      frames.push(...(await scoreStretch(sample[index], video, view, SCORED_FRAMES.stream, metric, context)));
    }
    return meanOf(frames, metric);
  }

  return async (level) => {
    const files: MediaFile[] = [];
    const firsts: number[] = [];
    const others: number[] = [];
    for (const encode of encoders) {
      const file = await encode(level);
      const [first, ...rest] = (await context.media.packets(file)).map(({ bytes }) => bytes);
      files.push(file);
      firsts.push(first);
      others.push(...rest);
    }
    const keys = keyFramesIn(trial, settings);
    const bytes = keys * mean(firsts) + (frameCount(timing) - keys) * mean(others);
    let score: Promise<number> | undefined;
    return { level, files, bytes, score: () => (score ??= scoreOf(files)) };
  };
}

/** The search starts at the stream's level. `like` is the same picture under other settings. */
export async function estimateStream(
  trial: Trial,
  stream: Stream,
  aim: Aim,
  context: MediaContext,
  like?: Estimate,
): Promise<Estimate> {
  const encoder = { ...lossyEncoderOf(stream.settings), search: trial.search };
  const encodeAt = await shrinkSample(trial, stream, context);
  const first = await encodeAt(nearestLevel(stream.level, encoder));
  if (like?.slope && Math.abs(Math.log(first.bytes / like.bytes)) < Math.log(ALIKE))
    return { ...stream, ...first, score: await first.score(), fits: true, slope: like.slope };

  const byVmaf = aim.mode === "vmaf";
  const mark = { bytes: aim.value, level: first.bytes, vmaf: closeness(aim.value) }[aim.mode];
  async function probeOf(made: EncodedSample): Promise<Probe & { made: EncodedSample }> {
    return { made, level: made.level, bytes: byVmaf ? closeness(await made.score()) : made.bytes };
  }
  const probes = [await probeOf(first)];
  for (;;) {
    const { over, under } = bracket(probes, mark);
    if (over && under) return { ...stream, ...(await between(under.made, over.made, shareOfWay(under, over, mark))) };
    const level = nextLevel(probes, over ? mark / OVERSHOOT : mark * OVERSHOOT, encoder);
    if (level === undefined) {
      const { made } = probes[probes.length - 1];
      if (over && !byVmaf) return { ...stream, ...made, score: Number.NEGATIVE_INFINITY, fits: false, slope: 0 };
      // The bytes that the encoder's finest level leaves unused are no saving.
      return { ...stream, ...made, bytes: byVmaf ? made.bytes : mark, score: await made.score(), fits: true, slope: 0 };
    }
    probes.push(await probeOf(await encodeAt(level)));
  }
}

async function between(
  coarse: EncodedSample,
  fine: EncodedSample,
  share: number,
): Promise<Omit<Estimate, "model" | "settings">> {
  const least = await coarse.score();
  const rise = (await fine.score()) - least;
  const growth = fine.bytes / coarse.bytes;
  return {
    level: coarse.level + share * (fine.level - coarse.level),
    bytes: coarse.bytes * growth ** share,
    score: least + share * rise,
    fits: true,
    slope: rise > 0 && growth > 1 ? rise / Math.log2(growth) : 0,
    files: share < 0.5 ? coarse.files : fine.files,
  };
}

/** What a generic network gains over Lanczos on the stream's middle stretch. */
export async function estimateGain(
  { sample, metric }: Trial,
  { files }: Estimate,
  network: Model,
  context: MediaContext,
): Promise<number> {
  const middle = sample.length >> 1;
  await using video = new SmallVideo(await context.media.open(files[middle], "a sample"), network);
  await video.check(context);
  const score = async (view: FrameView): Promise<number> =>
    meanOf(await scoreStretch(sample[middle], video, view, SCORED_FRAMES.network, metric, context), metric);
  return (await score(viewFor("restored", video))) - (await score(withLanczos(video)));
}
