// From a video's tag to what the GPU is to do. Core's reader of tags would take half of the player's size.

import live from "virtual:live-weights";
import { unpackChange } from "@rescale/core/file/model/weight-change";
import { smallSize } from "@rescale/core/file/pipeline/stages";
import type { Tag } from "@rescale/core/file/pipeline/tag";
import { type Size, scaleSize, type YuvCoding } from "@rescale/core/file/video/frame";
import { Obstacle } from "./reasons.ts";

export interface Plan {
  /** Of the decoded frames, padding included. */
  coded: Size;
  size: Size;
  /** Decoded samples for each restored one. */
  ratio: Size;
  coding: YuvCoding;
  /** Each layer's weights and then its biases, in ONNX's order. */
  weights: Float32Array;
}

const PREFIX = "rescale:";
const NEWEST_FORMAT = 2;
const MAX_SCALE = live.ranges[live.ranges.length - 1].upTo;
/** No encoder pads a side past this, unless to make it even. */
const PADDED_SIDE = 64;

function weightsFor(scale: number, packed?: string): Float32Array {
  const { levels } = live.ranges[live.ranges.findIndex(({ upTo }) => scale <= upTo)];
  const change = packed === undefined ? undefined : unpackChange(packed, levels.length, "the video");
  return Float32Array.from(
    levels,
    (level, index) => live.step * level + (change ? change.step * change.levels[index] : 0),
  );
}

function planOf(coded: Size, size: Size, scale: number, coding: YuvCoding, packed?: string): Plan {
  const small = smallSize(size, { scale });
  const along = (side: keyof Size): number => (Number.isInteger(scale) ? 1 / scale : small[side] / size[side]);
  return {
    coded,
    size,
    ratio: { width: along("width"), height: along("height") },
    coding,
    weights: weightsFor(scale, packed),
  };
}

function fromTag(text: string, coded: Size): Plan {
  const { format, model, after, source, weights }: Tag & { format: number } = JSON.parse(text);
  if (format > NEWEST_FORMAT) throw new Obstacle("unsupported-model", "this video needs a newer player");
  if (model.hash !== live.hash || after)
    throw new Obstacle("unsupported-model", `this video needs ${model.id}, version ${model.version}`);
  const { width, height, matrix, fullRange } = source;
  const isValid =
    model.scale >= 1 && model.scale <= MAX_SCALE && [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (!isValid || !["bt601", "bt709", "bt2020"].includes(matrix)) throw new Error("it holds impossible values");
  const small = smallSize(source, model);
  const fits = (side: keyof Size): boolean =>
    coded[side] >= small[side] && coded[side] <= Math.max(small[side] + 1, PADDED_SIDE);
  if (!fits("width") || !fits("height")) throw new Error("the video was resized after its export");
  return planOf(coded, { width, height }, model.scale, { matrix, fullRange }, weights);
}

/** `coding` and `scale` are for a video without a tag. */
export function planFor(comment: string | undefined, coded: Size, coding: YuvCoding, scale: number): Plan {
  if (!comment?.startsWith(`${PREFIX}{`)) {
    if (!(scale >= 1 && scale <= MAX_SCALE))
      throw new Obstacle("unsupported-model", `its scale must be from 1 to ${MAX_SCALE}`);
    return planOf(
      coded,
      Number.isInteger(scale) ? scaleSize(coded, scale) : smallSize(coded, { scale: 1 / scale }),
      scale,
      coding,
    );
  }
  try {
    return fromTag(comment.slice(PREFIX.length), coded);
  } catch (error) {
    throw error instanceof Obstacle ? error : new Obstacle("bad-tag", (error as Error).message);
  }
}
