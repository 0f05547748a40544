// Winograd's F(4×4, 3×3) turns a 3×3 convolution into 36 of 1×1, one for each term of a patch of 4×4 pixels. That is a
// quarter of the multiplications, but the terms are written and read again: it pays where arithmetic is the limit.

import type { Size } from "@rescale/core/video";
import type { ConvStep, Filters } from "./steps.ts";
import { range, type Shape } from "./tensors.ts";

const PATCH_SIDE = 4;

/** What each of a row's three taps gives to each of six terms. */
const SHARES = [
  [1 / 4, 0, 0],
  [-1 / 6, -1 / 6, -1 / 6],
  [-1 / 6, 1 / 6, -1 / 6],
  [1 / 24, 1 / 12, 1 / 6],
  [1 / 24, -1 / 12, 1 / 6],
  [0, 0, 1],
];

export const TERMS = SHARES.length ** 2;

/** This term adds once to every pixel of its patch, so it carries the bias. */
const EVEN_TERM = SHARES.length + 1;

/** With fewer channels the transforms cost more than they save, and with fewer patches most threads are idle. */
const LEAST = { channels: 24, patches: 64 };

/** Past this many patches, the frames take turns, so that their terms add little to the arena. */
const PATCHES_AT_ONCE = 2048;

export const patchesOf = ({ width, height }: Size): number =>
  Math.ceil(width / PATCH_SIDE) * Math.ceil(height / PATCH_SIDE);

export function suitsWinograd({ windows, groups, outputChannels }: ConvStep, input: Shape): boolean {
  const isPlain = Object.values(windows).every(
    ({ taps, stride, dilation, before, after }) =>
      taps === 3 && [stride, dilation, before, after].every((one) => one === 1),
  );
  const channels = Math.min(input.channels, outputChannels);
  return isPlain && groups === 1 && channels >= LEAST.channels && patchesOf(input) * input.frames >= LEAST.patches;
}

export const framesAtOnce = (input: Shape): number =>
  patchesOf(input) * input.frames > PATCHES_AT_ONCE ? 1 : input.frames;

/** The 1×1 convolution of each term. */
export function filtersOfTerms({ weights, biases }: Filters): Filters[] {
  return range(0, TERMS).map((term) => {
    const down = SHARES[Math.floor(term / SHARES.length)];
    const across = SHARES[term % SHARES.length];
    const shares = down.flatMap((first) => across.map((second) => first * second));
    return {
      weights: new Float32Array(weights.length / shares.length).map((_, pair) =>
        shares.reduce((sum, share, tap) => sum + share * weights[pair * shares.length + tap], 0),
      ),
      biases: term === EVEN_TERM ? biases : undefined,
    };
  });
}
