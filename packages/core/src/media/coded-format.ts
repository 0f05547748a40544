import { type FrameFormat, rgbaFormat, roundUp, type Size } from "../video/frame.ts";
import { type EncoderSettings, type Encoding, isLossy } from "./encoding.ts";

const AV1_MIN_SIDE = 64;
/** On a narrower frame, the look-ahead of x265's CRF and bitrate modes writes outside its memory. */
const X265_LOOK_AHEAD_WIDTH = 50;
/** What x265 needs of an ordinary frame's sides. */
const X265_MIN_SIDE = 16;
/** A longer side takes HEVC's level 5, which forbids the smallest blocks. */
const LEVEL_4_SIDE = 4222;

/** The encoder refuses a frame with a shorter side. */
function minSide({ width, height }: Size, { codec, preset }: EncoderSettings): number {
  if (codec !== "hevc") return codec === "av1" ? AV1_MIN_SIDE : 1;
  const longSide = roundUp(Math.max(width, height), preset === "ultrafast" ? 16 : 8);
  return longSide > LEVEL_4_SIDE ? 2 * X265_MIN_SIDE : X265_MIN_SIDE;
}

/** Whether a frame is so long and thin that it is padded more than others are. */
export function isStrip(size: Size, encoding: Encoding): boolean {
  const least = isLossy(encoding) ? minSide(size, encoding) : 1;
  return least > X265_MIN_SIDE && Math.min(size.width, size.height) < least;
}

/** How frames of `size` go to the encoder: in the source's colours, and padded where the codec demands it. */
export function codedFormat(size: Size, source: FrameFormat, encoding: Encoding): FrameFormat {
  if (!isLossy(encoding)) return rgbaFormat(size);
  const { chroma } = encoding;
  const pad = (side: number): number => Math.max(minSide(size, encoding), roundUp(side, chroma === "444" ? 1 : 2));
  const leastWidth = encoding.codec === "hevc" && encoding.rate.mode !== "qp" ? X265_LOOK_AHEAD_WIDTH : 1;
  return { ...source, width: pad(Math.max(size.width, leastWidth)), height: pad(size.height), layout: `yuv${chroma}p` };
}
