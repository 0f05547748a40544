// From a video's tag to what the GPU is to do. Core's reader of tags would take half of the player's size.

import models from "virtual:player-models";
import networks from "virtual:player-networks";
import { setAt, unpackWeights } from "@rescale/core/file/model/weight-change";
import { unpackRuns } from "@rescale/core/file/pipeline/packed-runs";
import type { Tag } from "@rescale/core/file/pipeline/tag";
import { tagJsonIn } from "@rescale/core/file/pipeline/tag-prefix";
import { smallSize } from "@rescale/core/file/pipeline/windows";
import { type Size, scaleSize, type YuvCoding } from "@rescale/core/file/video/frame";
import type { Timing } from "@rescale/core/file/video/timing";
import type { ShippedNetworks } from "./generator/package.ts";
import { fromDigits } from "./packed-weights.ts";
import { type PlayerNetwork, withChange } from "./program.ts";
import { asObstacle, Obstacle } from "./reasons.ts";
import { obstacleToRestoring, type VideoTraits } from "./restorable.ts";

export interface RestorePlan {
  /** Of the decoded frames, padding included. */
  coded: Size;
  size: Size;
  /** Decoded samples for each restored one. */
  ratio: Size;
  coding: YuvCoding;
  network: PlayerNetwork;
}

/** No encoder pads a side past this, unless to make it even. */
const PADDED_SIDE = 64;
/** In seconds. A container or a browser may round a frame's time down by less than this. */
const TIME_SLACK = 0.001;

/** The frame that is on screen at this media time. */
export function frameAt({ timescale, start, runs }: Timing, seconds: number): number {
  let left = Math.max(0, (seconds + TIME_SLACK) * timescale - start);
  let frame = 0;
  for (const [frames, ticks] of runs) {
    if (left < frames * ticks) return frame + Math.floor(left / ticks);
    left -= frames * ticks;
    frame += frames;
  }
  return frame - 1;
}

export function timingIn({ timing }: Tag["source"]): Timing {
  const { timescale, start } = timing;
  const runs = unpackRuns(timing.runs) as Timing["runs"];
  const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
  const hasRuns = Array.isArray(runs) && runs.length > 0 && runs.every((run) => isCount(run[0]) && isCount(run[1]));
  if (!hasRuns || !isCount(timescale) || !Number.isInteger(start)) throw new Error("its timing is damaged");
  return { timescale, start, runs };
}

/** With the adapted weights of `tag`, if it has any. */
export function networkAt(
  scale: number,
  shipped: ShippedNetworks,
  tag?: Pick<Tag, "weights" | "source">,
): PlayerNetwork {
  const range = shipped.ranges.find(({ upTo }) => scale <= upTo);
  if (!range || scale < 1) throw new Error("its scale is outside the model's range");
  const pool = fromDigits(shipped.weights);
  const weights = Float32Array.from(range.tensors.flatMap((span) => [...pool.subarray(...span)]));
  if (tag?.weights === undefined) return { ...range, weights };
  const adapted = unpackWeights(tag.weights, range.adaptable, "the video");
  const { sets } = adapted;
  if (sets.length === 1) return { ...range, weights: withChange(weights, sets[0]), lumaOffsets: sets[0].lumaOffsets };
  const timing = timingIn(tag.source);
  return { ...range, weights, changeAt: (seconds) => sets[setAt(adapted, frameAt(timing, seconds))] };
}

function ratioOf(size: Size, scale: number, small = smallSize(size, { scale })): Size {
  const along = (side: keyof Size): number => (Number.isInteger(scale) ? 1 / scale : small[side] / size[side]);
  return { width: along("width"), height: along("height") };
}

export function planOfTag(tag: Tag, coded: Size, picture?: VideoTraits): RestorePlan {
  const obstacle = obstacleToRestoring(tag, picture);
  if (obstacle) throw obstacle;
  const { model, source, foreign } = tag;
  const network = networkAt(model.scale, networks[`${model.hash}`], tag);
  const { width, height, matrix, fullRange } = source;
  const hasSize = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (!hasSize || !["bt601", "bt709", "bt2020"].includes(matrix)) throw new Error("it holds impossible values");
  const size = { width, height };
  const small = foreign ?? smallSize(size, model);
  const fits = (side: keyof Size): boolean =>
    coded[side] >= small[side] && coded[side] <= Math.max(small[side] + 1, PADDED_SIDE);
  if (!fits("width") || !fits("height")) throw new Error("the video was resized after its export");
  return { coded, size, ratio: ratioOf(size, model.scale, small), coding: { matrix, fullRange }, network };
}

/** With a model's own weights. The default model is the one with the highest version. */
export function genericPlan(coded: Size, coding: YuvCoding, scale: number, hash = models[0].hash): RestorePlan {
  const { ranges } = networks[hash];
  const maxScale = ranges[ranges.length - 1].upTo;
  if (!(scale >= 1 && scale <= maxScale))
    throw new Obstacle("unsupported-model", `its scale must be from 1 to ${maxScale}`);
  const size = Number.isInteger(scale) ? scaleSize(coded, scale) : smallSize(coded, { scale: 1 / scale });
  return { coded, size, ratio: ratioOf(size, scale), coding, network: networkAt(scale, networks[hash]) };
}

/** `coding` and `scale` are for a video without a tag. */
export function planFor(
  comment: string | undefined,
  coded: Size,
  coding: YuvCoding,
  scale: number,
  picture?: VideoTraits,
): RestorePlan {
  try {
    const json = tagJsonIn(comment);
    if (json) return planOfTag(JSON.parse(json), coded, picture);
    const obstacle = obstacleToRestoring(undefined, picture);
    if (obstacle) throw obstacle;
    return genericPlan(coded, coding, scale);
  } catch (error) {
    throw asObstacle(error);
  }
}
