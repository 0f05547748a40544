// From one bit depth to another.

import type { Decoded } from "./clip.ts";
import {
  type Bytes,
  bytesPerFrame,
  chromaPlane,
  type Depth,
  type FrameFormat,
  peakOf,
  pixelsOf,
  samplePlanesOf,
  samplesOf,
} from "./frame.ts";

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((rank) => (rank + 0.5) / 16);

/**
 * What is added before a value is rounded down. It is ordered and not random, so that every run gives the same frames, and a
 * still picture stays still for the encoder.
 */
export function ditherAt(x: number, y: number): number {
  return BAYER[4 * (y & 3) + (x & 3)];
}

/** An opaque pixel of three whole channels. */
export function packPixel(red: number, green: number, blue: number, depth: Depth): number {
  return red | (green << depth) | (blue << (2 * depth)) | (-1 << (3 * depth));
}

export function channelOf(pixel: number, channel: number, depth: Depth): number {
  return (pixel >> (channel * depth)) & ((1 << depth) - 1);
}

function convertPixels(frame: Bytes, from: FrameFormat, to: FrameFormat): Bytes {
  const made = new Uint8Array(bytesPerFrame(to));
  const target = pixelsOf(made);
  const gain = peakOf(to) / peakOf(from);
  const pixels = pixelsOf(frame);
  const samples = samplesOf(frame, from);
  const level = (at: number, channel: number): number =>
    gain * (from.depth === 16 ? samples[4 * at + channel] : channelOf(pixels[at], channel, from.depth));
  for (let y = 0, at = 0; y < from.height; y++) {
    for (let x = 0; x < from.width; x++, at++) {
      const bias = to.depth === 8 ? ditherAt(x, y) : 0.5;
      target[at] = packPixel(level(at, 0) + bias, level(at, 1) + bias, level(at, 2) + bias, to.depth);
    }
  }
  return made;
}

/** A level is four times as high at 10 bits. Only full-range luma is stretched to the peak, as ffmpeg does it. */
function convertPlanes(frame: Bytes, from: FrameFormat, to: FrameFormat): Bytes {
  const made = new Uint8Array(bytesPerFrame(to));
  const targets = samplePlanesOf(made, to);
  for (const [plane, source] of samplePlanesOf(frame, from).entries()) {
    const target = targets[plane];
    const { width, height } = plane === 0 ? from : chromaPlane(from);
    const stretches = plane === 0 && from.fullRange;
    if (to.depth > from.depth) {
      for (let at = 0; at < source.length; at++) target[at] = (source[at] << 2) | (stretches ? source[at] >> 6 : 0);
      continue;
    }
    const gain = stretches ? 255 / 1023 : 1 / 4;
    for (let y = 0, at = 0; y < height; y++)
      for (let x = 0; x < width; x++, at++) target[at] = Math.min(255, gain * source[at] + ditherAt(x, y));
  }
  return made;
}

/** The same frame at another depth. Going down to 8 bits, it dithers. */
export function atDepth(frame: Bytes, from: FrameFormat, depth: Depth): Bytes {
  if (depth === from.depth) return frame;
  return (from.layout === "rgba" ? convertPixels : convertPlanes)(frame, from, { ...from, depth });
}

export function describeExtraBits(bits: number): string {
  return `The source has ${bits} bits a sample, and was reduced to 10`;
}

/** The pipeline holds at most 10 bits. This is done here and not by each decoder, so that all give the same pixels. */
export function atMostTenBits(decoded: Decoded): Decoded {
  const { video, frames } = decoded;
  if (video.format.depth <= 10) return decoded;
  return {
    ...decoded,
    video: { ...video, format: { ...video.format, depth: 10 } },
    async *frames(start) {
      for await (const frame of frames(start)) yield atDepth(frame, video.format, 10);
    },
  };
}
