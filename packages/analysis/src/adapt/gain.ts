// What a model gains over the plain upscale, on patches that it has not learnt from.

import type { Correct } from "@rescale/core/model";
import type { Context } from "@rescale/core/pipeline";
import { type Bytes, bytesPerFrame, type FrameFormat, planesOf, stepOf } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { errorsIn, type Patches } from "./patches.ts";

/** In 8-bit levels. Grey video has exact chroma, against which the least change would count as tens of dB. */
const UNSEEN_CHROMA_ERROR = 0.5;

/** In dB. */
export interface Gain {
  luma: number;
  chroma: number;
  /** How far other patches could move `luma`: two standard errors. */
  margin: number;
}

/** As one frame, with the patches one below another. */
async function correctAll({ format, patches }: Patches, correct: Correct, context: Context): Promise<Bytes[][]> {
  const tall: FrameFormat = { ...format, height: format.height * patches.length };
  const frame = new Uint8Array(bytesPerFrame(tall));
  const targets = planesOf(frame, tall);
  for (const [index, { plain }] of patches.entries())
    for (const [place, plane] of planesOf(plain, format).entries()) targets[place].set(plane, index * plane.length);
  const made = planesOf(await correct(frame, tall, context), tall);
  const shareOf = (plane: Bytes, index: number): Bytes =>
    plane.subarray((index * plane.length) / patches.length, ((index + 1) * plane.length) / patches.length);
  return patches.map((_, index) => made.map((plane) => shareOf(plane, index)));
}

/** It runs the network as restoring does, with its rounding. */
export async function measureGain(heldOut: Patches, correct: Correct, context: Context): Promise<Gain> {
  const { format, mask, patches } = heldOut;
  const made = await correctAll(heldOut, correct, context);
  const before = patches.map((patch) => errorsIn(patch, heldOut));
  const after = patches.map((patch, index) => errorsIn(patch, heldOut, made[index]));
  const samples = 2 * sum([...mask]) * sum(patches.map(({ weight }) => weight));
  // A little error is added to both, since either may have none.
  const added = { luma: 1, chroma: samples * (UNSEEN_CHROMA_ERROR * stepOf(format)) ** 2 };
  const totals = (part: "luma" | "chroma"): number[] =>
    [before, after].map((own) => sum(own.map((one) => one[part])) + added[part]);
  const decibels = ([was, is]: number[]): number => 10 * Math.log10(was / is);
  const [was, is] = totals("luma");
  const surprises = after.map(({ luma }, index) => (before[index].luma / was - luma / is) ** 2);
  return {
    luma: decibels([was, is]),
    chroma: decibels(totals("chroma")),
    margin: (20 / Math.LN10) * Math.sqrt(sum(surprises)),
  };
}

/** Of a clip whose parts have these shares of its squared error. */
export function gainOfAll(parts: { gain: Gain; share: number }[]): Gain {
  const pooled = (part: "luma" | "chroma"): number =>
    -10 * Math.log10(sum(parts.map(({ gain, share }) => share * 10 ** (-gain[part] / 10))));
  const margin = Math.hypot(...parts.map(({ gain, share }) => share * gain.margin));
  return { luma: pooled("luma"), chroma: pooled("chroma"), margin };
}
