// The layers around a network that takes luma alone: it enlarges Y, and bicubic enlarges the colour.

import { KERNELS } from "../video/filters.ts";
import type { Additions } from "./graph-edits.ts";

/** BT.601, which such networks are trained with. */
const LUMA = [0.299, 0.587, 0.114];
const { radius: RADIUS, at: cubic } = KERNELS.bicubic;
const SIDE = 2 * RADIUS + 1;
/** From here on, Pad takes its widths as an input. */
const PADS_AS_INPUT = 11;

/** The weights of a 1×1 convolution from RGB to luma, with white at `white`. */
export const lumaWeights = (layers: Additions, white: number): string =>
  layers.constant(
    [1, 3, 1, 1],
    Float32Array.from(LUMA, (share) => share * white),
  );

/** From RGB to each colour's difference from luma, at each place in an enlarged pixel, in DepthToSpace's order. */
function chromaWeights(scale: number): number[] {
  const places = Array.from({ length: scale }, (_, place) =>
    Array.from({ length: SIDE }, (_, tap) => Math.abs((place + 0.5) / scale - 0.5 + RADIUS - tap)).map((distance) =>
      distance < RADIUS ? cubic(distance) : 0,
    ),
  );
  const mixes = LUMA.flatMap((_, to) => LUMA.map((share, from) => Number(from === to) - share));
  return places.flatMap((rows) =>
    places.flatMap((columns) =>
      mixes.flatMap((mix) => rows.flatMap((row) => columns.map((column) => mix * row * column))),
    ),
  );
}

interface LumaNetwork {
  /** The names of the small RGB frames, and of the enlarged luma. */
  small: string;
  luma: string;
  white: number;
  scale: number;
  opset: number;
}

/** Gives the name of the enlarged RGB frames. Bicubic is a convolution here, since older opsets have no cubic Resize. */
export function addColour(layers: Additions, { small, luma, white, scale, opset }: LumaNetwork): string {
  const pads = [0, 0, RADIUS, RADIUS, 0, 0, RADIUS, RADIUS];
  const padded =
    opset < PADS_AS_INPUT
      ? layers.node("Pad", [small], { mode: "edge", pads })
      : layers.node("Pad", [small, layers.constant([pads.length], BigInt64Array.from(pads, BigInt))], { mode: "edge" });
  const weights = layers.constant([3 * scale ** 2, 3, SIDE, SIDE], Float32Array.from(chromaWeights(scale)));
  const cells = layers.node("Conv", [padded, weights]);
  const chroma = scale === 1 ? cells : layers.node("DepthToSpace", [cells], { blocksize: scale });
  const grey = layers.node("Conv", [luma, layers.constant([3, 1, 1, 1], new Float32Array(3).fill(1 / white))]);
  return layers.node("Add", [grey, chroma]);
}
