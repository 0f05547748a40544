// The methods that the planner chooses among.

import { atRate, codedFormat, type EncoderSettings, lossyEncoderOf } from "@rescale/core/media";
import {
  type Catalogue,
  DEFAULT_MODEL_TO_ADAPT,
  FULL_SIZE,
  filterModel,
  type Model,
  withSettings,
} from "@rescale/core/model";
import { smallSize } from "@rescale/core/pipeline";
import { type FrameFormat, sameSize, scaleSize } from "@rescale/core/video";
import { EFFORT_TABLE, type Effort } from "./effort.ts";
import type { PlanRequest } from "./request.ts";

/** From 1080p, these are the usual rungs: 720p, 540p, 360p and 270p. Quality mostly peaks too flatly to need finer steps. */
const SCALES = [1, 1.5, 2, 3, 4];
const FINER_SCALES = [1, 1.2, 1.5, 2, 2.5, 3, 4];
/** A whole scale pads the frame, and one that is less by this much stretches it to the same size. */
export const STRETCHING = 0.001;

/** The method without a network at a scale. */
export function plainModelAt(scale = 1): Model {
  return scale === 1 ? FULL_SIZE : filterModel("lanczos", scale);
}

/** The scale, or one that stretches the frame to the same size. Undefined if both need padding, which a player would show. */
export function withoutPadding(wanted: number, format: FrameFormat, settings: EncoderSettings): number | undefined {
  return [wanted, wanted - STRETCHING].find((scale) => {
    const small = smallSize(format, { scale });
    const isWhole = !Number.isInteger(scale) || sameSize(scaleSize(small, scale), format);
    return scale === 1 || (isWhole && sameSize(codedFormat(small, format, atRate(settings, "bitrate", 1)), small));
  });
}

/** From the largest picture down. */
export function scalesToTry(format: FrameFormat, { scale: named, settings, triesFinerScales }: PlanRequest): number[] {
  const scales = triesFinerScales ? FINER_SCALES : SCALES;
  return named ? [named] : scales.flatMap((scale) => withoutPadding(scale, format, settings) ?? []);
}

/** The encoder's own settings, and then those that may beat them. */
export function settingsToTry(own: EncoderSettings): EncoderSettings[] {
  return lossyEncoderOf(own).wideSearch && !own.wideSearch ? [own, { ...own, wideSearch: true }] : [own];
}

/** Only the network that the player runs is tried, so that it can restore every result. */
export function networkToTry(catalogue: Catalogue, effort: Effort, adapt?: boolean): Model {
  const network = catalogue.find({ model: { id: DEFAULT_MODEL_TO_ADAPT } });
  return withSettings(network, { adapt: adapt ?? EFFORT_TABLE[effort].adaptations > 0 });
}

/** Undefined if it does not work at that scale. An ordinary player runs none. */
export function networkAt(
  scale: number,
  { audience, network }: Pick<PlanRequest, "audience" | "network">,
): Model | undefined {
  return audience === "restored" && scale <= (network?.info.maxScale ?? 0) ? network?.atScale?.(scale) : undefined;
}
