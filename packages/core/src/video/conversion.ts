// Frames keep their depth and their HDR unless they are converted here: on request, or for what can take neither.

import type { Clip } from "./clip.ts";
import { atDepth } from "./depth.ts";
import type { Bytes, Depth, FrameFormat } from "./frame.ts";
import { fromRgba, toRgba } from "./rgba.ts";
import { hdrOf, toneMap } from "./tone-map.ts";

/** Either of `sdr` and a depth of 8 means 8-bit SDR, unless the depth is given as 10. */
export interface Conversion {
  depth?: 8 | 10;
  sdr?: boolean;
}

export const TO_SDR: Conversion = { depth: 8, sdr: true };

/** The very same object if nothing changes. */
export function convertedFormat(format: FrameFormat, conversion: Conversion): FrameFormat {
  const depth: Depth = conversion.depth ?? (conversion.sdr ? 8 : format.depth);
  const { width, height, layout } = format;
  if (hdrOf(format) && (conversion.sdr || conversion.depth === 8))
    return { width, height, layout, depth, matrix: "bt709", fullRange: false, primaries: "bt709", transfer: "bt709" };
  return depth === format.depth ? format : { ...format, depth };
}

export const isToneMapped = (from: FrameFormat, to: FrameFormat): boolean =>
  hdrOf(from) !== undefined && to.transfer !== from.transfer;

/** The formats have one size and one layout. Tone mapping works in 10 bits, so that only the last step rounds to 8. */
export function convertFrame(frame: Bytes, from: FrameFormat, to: FrameFormat): Bytes {
  if (!isToneMapped(from, to)) return atDepth(frame, from, to.depth);
  const deep: FrameFormat = { ...to, depth: 10 };
  return atDepth(fromRgba(toneMap(frame, from, 10), deep), deep, to.depth);
}

/** What an ordinary screen shows of a frame: 8-bit SDR RGBA. */
export function forDisplay(frame: Bytes, format: FrameFormat): Bytes {
  return hdrOf(format) ? toneMap(frame, format, 8) : atDepth(toRgba(frame, format), { ...format, layout: "rgba" }, 8);
}

/** As in "10-bit HLG" or "8-bit SDR". */
export function describeDepth(format: FrameFormat): string {
  return `${format.depth}-bit ${hdrOf(format) ?? "SDR"}`;
}

/** What is lost, if anything is. */
export function describeConversion(subject: string, from: FrameFormat, to: FrameFormat): string | undefined {
  if (isToneMapped(from, to))
    return `${subject} is HDR (${hdrOf(from)}), and was tone-mapped to ${to.depth}-bit BT.709`;
  return to.depth < from.depth ? `${subject} was reduced to ${to.depth} bits, with dither` : undefined;
}

export function convertClip(clip: Clip, conversion: Conversion): Clip {
  const { video, frames, interpolated, notes = [] } = clip;
  const from = video.format;
  const to = convertedFormat(from, conversion);
  if (to === from) return clip;
  const note = describeConversion("The source", from, to);
  return {
    ...clip,
    video: { ...video, format: to },
    notes: note ? [...notes, note] : notes,
    convertedFrom: from,
    deeper: !isToneMapped(from, to) && to.depth < from.depth ? clip : undefined,
    async *frames(start) {
      for await (const frame of frames(start)) yield convertFrame(frame, from, to);
    },
    interpolated: interpolated && (async (signal) => convertClip(await interpolated(signal), conversion)),
  };
}
