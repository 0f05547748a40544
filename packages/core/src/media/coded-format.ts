import { type FrameFormat, rgbaFormat, roundUp, type Size } from "../video/frame.ts";
import { lossyEncoderOf, X265_MIN_SIDE } from "./encoders.ts";
import { type Encoding, isLossy } from "./encoding.ts";

function minSide(size: Size, encoding: Encoding): number {
  return (isLossy(encoding) && lossyEncoderOf(encoding).minSide?.(size, encoding.preset)) || 1;
}

/** Whether a frame is so long and thin that it is padded more than others are. */
export function isStrip(size: Size, encoding: Encoding): boolean {
  const least = minSide(size, encoding);
  return least > X265_MIN_SIDE && Math.min(size.width, size.height) < least;
}

/** How frames of `size` go to the encoder: in the source's colours, and padded where the codec demands it. */
export function codedFormat(size: Size, source: FrameFormat, encoding: Encoding): FrameFormat {
  if (!isLossy(encoding)) return { ...source, ...rgbaFormat(size, source.depth) };
  const { chroma, rate } = encoding;
  const pad = (side: number): number => Math.max(minSide(size, encoding), roundUp(side, chroma === "444" ? 1 : 2));
  const { minLookaheadWidth = 1 } = lossyEncoderOf(encoding);
  const width = rate.mode === "qp" ? size.width : Math.max(size.width, minLookaheadWidth);
  return { ...source, width: pad(width), height: pad(size.height), layout: `yuv${chroma}p` };
}
