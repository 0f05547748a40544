import { type Encoding, type EncodingFields, encodingFrom, fieldsOf, isLossy, type Packet } from "@rescale/core/media";
import { chainOf, exactNameOf, hasWeights, joinLinks, type ModelInfo } from "@rescale/core/model";
import { isKept } from "@rescale/core/pipeline";
import { durationSeconds, frameCount, frameEdges, type VideoInfo } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import type { Carried } from "../adapt/carried.ts";
import { labelWithScale } from "../text/labels.ts";
import { countedScores, meanOfInexact, type ScoredFrames, storesExactly } from "./counted-frames.ts";
import { meanScore, type Planes, psnrOfPlanes, sum } from "./metrics.ts";
import { type Findings, type Quality, qualityOf } from "./quality.ts";
import { type Neighbour, type Slope, slopeOf } from "./slope.ts";

/** One method's round trip, frame by frame. */
export interface Measurement extends Findings {
  model: ModelInfo;
  encoding: Encoding;
  /** Pixels left out of the scores at each edge. */
  border: number;
  /** After a bicubic upscale in an ordinary player. */
  played: { planeErrors: Planes[]; scores: Pick<FrameScore, "vmaf" | "vmafNeg">[] };
  fidelity: FrameScore[];
  /** By the source's frames. Adapted weights count with the first. */
  packets: Packet[];
  adaptation?: Carried;
  /** For a baseline that is measured at one setting. */
  neighbour?: Neighbour;
}

/** The same while the work goes on: a frame may have no score yet, and the clip no packets. */
export interface PartialMeasurement extends Pick<Measurement, "model" | "fidelity" | "adaptation"> {
  scores: (FrameScore | undefined)[];
  packets?: Packet[];
}

export interface Rate {
  /** Of the video stream, filler frames included. */
  bytes: number;
  bitsPerPixel: number;
  kbitPerSecond: number;
}

/** A measurement's means: one point of a rate–distortion curve. */
export interface Point extends Quality, Rate {
  /** What `--model` takes for this very model, as in `tvrn@1+lanczos-x2`. */
  name: string;
  /** The id, or a chain's two ids joined by `+`. */
  model: string;
  label: string;
  version: number;
  hash: string | null;
  /** Null unless the model drew a sample. */
  seed: number | null;
  /** Null unless the source was blurred before it was shrunk. */
  blur: number | null;
  /** Null unless the model was to adapt to the clip. Its bytes are among the point's. */
  adaptation: Carried | null;
  scale: number;
  temporalFactor: number;
  codec: EncodingFields;
  border: number;
  /** Null unless it is a baseline at one setting: what each score gains when its bytes double. */
  slope: Slope | null;
  /** What an ordinary player shows of the small video: a bicubic upscale, and no network. */
  played: Pick<Quality, "psnrPlanes" | "vmaf" | "vmafNeg">;
  /** The means of the frames that were dropped and restored. Null if there are none. */
  between: FrameScore | null;
  /** It gives back exactly all the frames that it stores, so it is no point of a curve. */
  exact: boolean;
  /** The small video as it was decoded, against the bicubic one. Null unless a network shrank it. */
  smallVideo: { psnrY: number; psnrRgb: number } | null;
}

export interface Result extends Point {
  frames: (FrameScore &
    Packet & { frame: number; time: number; kept: boolean; counted: boolean; psnrPlanes: Planes })[];
}

export function rateOf(packets: Packet[], { format, timing }: VideoInfo): Rate {
  const bytes = sum(packets.map((packet) => packet.bytes));
  return {
    bytes,
    bitsPerPixel: (8 * bytes) / (format.width * format.height * frameCount(timing)),
    kbitPerSecond: (8 * bytes) / 1000 / durationSeconds(timing),
  };
}

/** A point's QP, CRF or kbit/s. Undefined for a lossless one. */
export function rateValueOf({ codec }: Point): number | undefined {
  const encoding = encodingFrom(codec);
  if (!isLossy(encoding)) return undefined;
  return encoding.rate.value / (encoding.rate.mode === "bitrate" ? 1000 : 1);
}

export function scoredFramesOf({ model, scores }: PartialMeasurement): ScoredFrames {
  return { temporalFactor: model.temporalFactor, scores };
}

/** `exact` holds the frames that are left out of its means. */
export function pointOf(measurement: Measurement, video: VideoInfo, exact = new Set<number>()): Point {
  const { model, encoding, border, fidelity, packets, played, neighbour } = measurement;
  const rate = rateOf(packets, video);
  const frames = scoredFramesOf(measurement);
  const scores = countedScores(frames, exact);
  const between = countedScores(frames, exact, "between");
  const small = fidelity.length ? meanOfInexact(fidelity) : null;
  return {
    name: exactNameOf(model),
    model: joinLinks(chainOf(model), ({ id }) => id),
    label: labelWithScale(model),
    version: model.version,
    hash: hasWeights(model) ? joinLinks(chainOf(model), ({ id, hash }) => hash ?? id) : null,
    seed: model.settings.seed ?? null,
    blur: model.settings.blur ?? null,
    adaptation: measurement.adaptation ?? null,
    scale: model.scale,
    temporalFactor: model.temporalFactor,
    codec: fieldsOf(encoding),
    border,
    ...rate,
    ...qualityOf(measurement, scores),
    slope: neighbour ? slopeOf(rate.bytes, measurement.scores, neighbour) : null,
    played: { psnrPlanes: psnrOfPlanes(played.planeErrors), ...meanScore(played.scores) },
    between: between.length > 0 ? meanScore(between) : null,
    exact: storesExactly(frames),
    smallVideo: small && { psnrY: small.psnrY, psnrRgb: small.psnrRgb },
  };
}

/** Frames keep the numbers that they have in the whole clip. */
export function resultOf(measurement: Measurement, video: VideoInfo, firstFrame: number, exact: Set<number>): Result {
  const times = frameEdges(video.timing);
  const frames = measurement.scores.map((score, index) => ({
    frame: firstFrame + index,
    time: times[index],
    kept: isKept(index, measurement.model),
    counted: !exact.has(index),
    ...score,
    psnrPlanes: psnrOfPlanes([measurement.planeErrors[index]]),
    ...measurement.packets[index],
  }));
  return { ...pointOf(measurement, video, exact), frames };
}
