// From VMAF's features to its score. The regression is Netflix's, under the licence in this folder. NEG shares it.

import { admScales, GAIN_LIMITS, type VmafSums } from "./scales.ts";
import published from "./vmaf_v0.6.1.json" with { type: "json" };

export interface VmafFeatures {
  adm: number;
  /** For each scale. */
  vif: number[];
}

const { model, slopes, intercepts, score_clip: range } = published.model_dict;
const [header, body] = model.split("SV\n");
const [gamma, rho] = ["gamma", "rho"].map((name) => Number(new RegExp(`${name} (\\S+)`).exec(header)?.[1]));

/** libsvm's lines: a weight, and then `place:value` for each feature that is not zero. */
const SUPPORT = body
  .trim()
  .split("\n")
  .map((line) => {
    const [weight, ...fields] = line.trim().split(" ");
    const vector = Array<number>(slopes.length - 1).fill(0);
    for (const [place, value] of fields.map((field) => field.split(":").map(Number))) vector[place - 1] = value;
    return { weight: Number(weight), vector };
  });

const total = (values: number[]): number => values.reduce((sum, value) => sum + value);

/** VMAF's, and then NEG's. */
export function vmafFeatures({ vif, adm }: VmafSums, size: { width: number; height: number }): VmafFeatures[] {
  // It keeps a level without any detail from dividing by zero.
  const floors = admScales(size).map(({ width, height, left, top }) =>
    Math.cbrt(((width - 2 * left) * (height - 2 * top)) / 32),
  );
  const pooled = (levels: number[][]): number =>
    total(levels.flatMap((bands, scale) => bands.map((cubes) => Math.cbrt(cubes) + floors[scale])));
  return GAIN_LIMITS.map((_, limit) => ({
    adm: pooled(adm.map(({ restored }) => restored[limit])) / pooled(adm.map(({ original }) => original)),
    vif: vif.map(({ kept, all }) => kept[limit] / all),
  }));
}

/** `motion` is the lesser of a frame's motions from the frame before and to the frame after. */
export function vmafScore({ adm, vif }: VmafFeatures, motion: number): number {
  const features = [adm, motion, ...vif].map((value, index) => slopes[index + 1] * value + intercepts[index + 1]);
  const votes = SUPPORT.map(
    ({ weight, vector }) =>
      weight * Math.exp(-gamma * total(vector.map((value, index) => (value - features[index]) ** 2))),
  );
  return Math.min(Math.max((total(votes) - rho - intercepts[0]) / slopes[0], range[0]), range[1]);
}
