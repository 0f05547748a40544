// An offset for each level of luma, which an adapted network's input gets first. Text and drawings have few levels, and a
// codec scatters each to its neighbours. A table gathers them again; a network of a few layers hardly learns to.

import { type Bytes, type FrameFormat, peakOf, samplePlanesOf, stepOf } from "../video/frame.ts";

/** The offsets are for 8-bit levels, and in those. A deeper sample's lies between its two neighbours'. */
export function withLumaOffsets(frame: Bytes, format: FrameFormat, offsets?: Int8Array): Bytes {
  if (!offsets) return frame;
  const step = stepOf(format);
  const peak = peakOf(format);
  const table = new Uint16Array(peak + 1).map((_, sample) => {
    const level = Math.floor(sample / step);
    const past = sample % step;
    const offset = (step - past) * offsets[level] + past * (offsets[level + 1] ?? offsets[level]);
    return Math.min(Math.max(sample + offset, 0), peak);
  });
  const moved = new Uint8Array(frame);
  const [luma] = samplePlanesOf(moved, format);
  for (let at = 0; at < luma.length; at++) luma[at] = table[luma[at] & peak];
  return moved;
}
