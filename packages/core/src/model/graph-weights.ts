// The adaptable weights in a graph's file.

import { RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import type { WeightChange } from "./weight-change.ts";

/** Where some adaptable weights lie in a graph's file. */
export interface WeightPlace {
  offset: number;
  count: number;
  gain: number;
}

/** For each adaptable weight, in order. */
function placesIn(onnx: Uint8Array, places: WeightPlace[]): { at: number; gain: number }[] {
  if (places.some(({ offset, count }) => offset + 4 * count > onnx.length))
    throw new RescaleError("invalid-model", "model.json places adaptable weights outside the model's graph");
  return places.flatMap(({ offset, count, gain }) =>
    Array.from({ length: count }, (_, index) => ({ at: offset + 4 * index, gain })),
  );
}

/** Without their gains, as a change counts them. */
export function weightsIn(onnx: Uint8Array, places: WeightPlace[]): Float32Array {
  const view = new DataView(onnx.buffer, onnx.byteOffset);
  return Float32Array.from(placesIn(onnx, places), ({ at, gain }) => view.getFloat32(at, true) / gain);
}

/** A copy of a graph's file, with the change added to its weights. */
export function applyChange(onnx: Uint8Array, places: WeightPlace[], { levels, step }: WeightChange): Bytes {
  const changed = new Uint8Array(onnx);
  const view = new DataView(changed.buffer);
  for (const [index, { at, gain }] of placesIn(onnx, places).entries())
    view.setFloat32(at, view.getFloat32(at, true) + gain * step * levels[index], true);
  return changed;
}
