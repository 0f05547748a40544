// Wraps a network so that it takes and gives what a package's graphs do: RGB from 0 to 1, as frames×3×height×width.
// Exports name the result by its hash, so the same network must give the same bytes in every release.

import type { Bytes } from "../video/frame.ts";
import type { Form } from "./form.ts";
import { Additions, surrounded } from "./graph-edits.ts";
import { addColour, lumaWeights } from "./luma.ts";
import type { Whites } from "./range.ts";

/** A network that needs nothing keeps its bytes. */
export function wrapped(onnx: Bytes, opset: number, form: Form, whites: Whites): Bytes {
  const { input, output, frames, tile, factor, isFreed } = form;
  const isLuma = input.channels === 1;
  const before = new Additions("rescale/before");
  const after = new Additions("rescale/after");
  const scalar = (layers: Additions, value: number): string => layers.constant([], Float32Array.of(value));

  const small = isLuma || whites.input !== 1 || input.channelsLast ? "rescale/small" : input.name;
  const planes = input.channelsLast ? "rescale/planes" : input.name;
  const isScaled = isLuma || whites.input !== 1;
  if (isLuma) before.node("Conv", [small, lumaWeights(before, whites.input)], {}, planes);
  else if (isScaled) before.node("Mul", [small, scalar(before, whites.input)], {}, planes);
  if (input.channelsLast) before.node("Transpose", [isScaled ? planes : small], { perm: [0, 2, 3, 1] }, input.name);

  let large = output.channelsLast ? after.node("Transpose", [output.name], { perm: [0, 3, 1, 2] }) : output.name;
  if (isLuma) large = addColour(after, { small, luma: large, white: whites.output, scale: factor, opset });
  else if (whites.output !== 1) large = after.node("Div", [large, scalar(after, whites.output)]);

  if (!isFreed && output.isFirst && small === input.name && large === output.name) return onnx;
  return surrounded(onnx, {
    input: { name: small, shape: [frames.taken, 3, tile?.height ?? "height", tile?.width ?? "width"] },
    outputs: [{ name: large, shape: [frames.given, 3, "rows", "columns"] }],
    before,
    after,
  });
}
