// What a set of scores comes to. The sidebar and the queue say the same.

import { exactFramesOf, type Metric, type Standing, scoredFramesOf, standing, sum } from "@rescale/analysis/report";
import { CODEC_LABELS, labelOf, labelWithScale } from "@rescale/analysis/text";
import type { CodecName } from "@rescale/core/media";
import { FULL_SIZE, hasWeights, type ModelInfo } from "@rescale/core/model";
import { isFilter } from "@rescale/core/video";
import type { Series } from "./protocol.ts";

export const isPlainEncode = ({ id }: Pick<ModelInfo, "id">): boolean => id === FULL_SIZE.info.id;

/** A filter names its scale, which as a baseline need not be the model's. */
export function labelWith(model: ModelInfo, codec: CodecName): string {
  if (isFilter(model.id)) return labelWithScale(model);
  return isPlainEncode(model) && codec !== "lossless" ? `Plain ${CODEC_LABELS[codec]}` : labelOf(model);
}

export interface Verdict extends Standing {
  other: Series;
}

/** Against each method that is scored, the plain encode first. Through the lossless codec that comes last. */
export function verdictsOn(series: Series[], metric: Metric): Verdict[] {
  const isScored = ({ packets, scores }: Series): boolean => packets !== undefined && scores.every(Boolean);
  const [ours, ...others] = series;
  if (!ours || !isScored(ours)) return [];
  const lossless = ours.encoding?.codec === "lossless";
  if (lossless && hasWeights(ours.model) && ours.model.scale * ours.model.temporalFactor === 1)
    return [{ other: ours, words: "The lossless copy is exact without this model, which only makes it worse." }];
  const exact = exactFramesOf(series.map(scoredFramesOf));
  const outcomeOf = (one: Series) => ({
    ...one,
    ...scoredFramesOf(one),
    bytes: sum(one.packets?.map(({ bytes }) => bytes) ?? []),
  });
  const place = ({ model }: Series): number => (isPlainEncode(model) ? (lossless ? 1 : -1) : 0);
  return others
    .filter(isScored)
    .sort((a, b) => place(a) - place(b))
    .map((other) => ({ other, ...standing(outcomeOf(ours), outcomeOf(other), exact, lossless, metric) }));
}
