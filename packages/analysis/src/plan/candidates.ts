// The methods that the planner chooses among.

import { atRate, codedFormat } from "@rescale/core/media";
import {
  type Catalogue,
  FULL_SIZE,
  filterModel,
  hasWeights,
  isUpscaler,
  type Model,
  withSettings,
} from "@rescale/core/model";
import { smallSize } from "@rescale/core/pipeline";
import { type FrameFormat, sameSize, scaleSize } from "@rescale/core/video";
import type { PlanRequest } from "./request.ts";

/** From 1080p, these are the usual rungs: 720p, 540p, 360p and 270p. Quality peaks too flatly to need finer steps. */
const SCALES = [1, 1.5, 2, 3, 4];
/** A whole scale pads the frame, and one that is less by this much stretches it to the same size. */
const STRETCHING = 0.001;

/** The method without a network at a scale. */
export function plainModelAt(scale = 1): Model {
  return scale === 1 ? FULL_SIZE : filterModel("lanczos", scale);
}

/** From the largest picture down. A player would show padding, so none is chosen that needs any. */
export function scalesToTry(format: FrameFormat, { scale: named, settings }: PlanRequest): number[] {
  function needsNoPadding(scale: number): boolean {
    const small = smallSize(format, { scale });
    const isWhole = !Number.isInteger(scale) || sameSize(scaleSize(small, scale), format);
    return scale === 1 || (isWhole && sameSize(codedFormat(small, format, atRate(settings, "bitrate", 1)), small));
  }
  return named ? [named] : SCALES.flatMap((scale) => [scale, scale - STRETCHING].find(needsNoPadding) ?? []);
}

/** Models made for lossless storage lose to plain scaling through a codec. Nobody expects to lose half the frame rate. */
function isWorthTrying({ info }: Model): boolean {
  return (
    hasWeights(info) &&
    !isUpscaler(info) &&
    !info.superseded &&
    info.trainedFor !== "lossless" &&
    info.temporalFactor === 1
  );
}

export function networksToTry(catalogue: Catalogue, adapt = true): Model[] {
  return catalogue
    .list()
    .filter(isWorthTrying)
    .map((model) => withSettings(model, { adapt }));
}

/** Those of the request's networks that work at a scale. An ordinary player runs none. */
export function networksAt(scale: number, { audience, networks = [] }: PlanRequest): Model[] {
  if (audience === "any-player") return [];
  return networks
    .map((network) => (network.atScale && scale <= (network.info.maxScale ?? scale) ? network.atScale(scale) : network))
    .filter(({ info }) => info.scale === scale);
}
