import type { HdrMetadata } from "./hdr-metadata.ts";

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

/** With no padding: interleaved RGBA, or the three planes of YUV one after another. */
export type Layout = "rgba" | "yuv420p" | "yuv422p" | "yuv444p";

export type Matrix = "bt601" | "bt709" | "bt2020";

/**
 * Bits a sample. At 10, a plane's sample takes two bytes, the lower first, and an RGBA pixel still four: ten bits for each
 * colour, red lowest. Only a decoder gives 16, for RGBA in two bytes a sample.
 */
export type Depth = 8 | 10 | 16;

/** How YUV relates to RGB. */
export interface YuvCoding {
  matrix: Matrix;
  fullRange: boolean;
}

/** The same, with the depth that its numbers count in. */
export type SampleCoding = YuvCoding & { depth: Depth };

/** What the samples' values mean as light, in ffmpeg's words. Absent where the source does not say. */
export interface ColourTags {
  primaries?: string;
  transfer?: string;
}

/** All that is known of a frame's samples. For RGBA, the coding is the one that it gets when it is encoded as YUV. */
export interface FrameFormat extends Size, YuvCoding, ColourTags, HdrMetadata {
  layout: Layout;
  depth: Depth;
}

export type Bytes = Uint8Array<ArrayBuffer>;

export type Samples = Bytes | Uint16Array<ArrayBuffer>;

export function rgbaFormat({ width, height }: Size, depth: Depth = 8): FrameFormat {
  return { width, height, layout: "rgba", depth, matrix: "bt709", fullRange: true };
}

/** A chroma plane's size, and how many pixels share one of its samples along each axis. */
export function chromaPlane({
  width,
  height,
  layout,
}: Size & { layout: Layout }): Size & { stepX: number; stepY: number } {
  const stepX = layout === "yuv420p" || layout === "yuv422p" ? 2 : 1;
  const stepY = layout === "yuv420p" ? 2 : 1;
  return { width: Math.ceil(width / stepX), height: Math.ceil(height / stepY), stepX, stepY };
}

export function samplesPerFrame(format: FrameFormat): number {
  const pixels = format.width * format.height;
  const chroma = chromaPlane(format);
  return format.layout === "rgba" ? 4 * pixels : pixels + 2 * chroma.width * chroma.height;
}

export function bytesPerSample({ layout, depth }: FrameFormat): number {
  return depth > (layout === "rgba" ? 10 : 8) ? 2 : 1;
}

export function bytesPerFrame(format: FrameFormat): number {
  return samplesPerFrame(format) * bytesPerSample(format);
}

/** A view of a frame's bytes, with one number for each sample. Not for RGBA at 10 bits, which `pixelsOf` reads. */
export function samplesOf(frame: Bytes, format: FrameFormat): Samples {
  return bytesPerSample(format) === 2 ? new Uint16Array(frame.buffer, frame.byteOffset, frame.length / 2) : frame;
}

/** A YUV frame's three planes. */
export function planesOf(frame: Bytes, format: FrameFormat): Bytes[] {
  const lumas = format.width * format.height * bytesPerSample(format);
  const chromas = (frame.length - lumas) / 2;
  return [frame.subarray(0, lumas), frame.subarray(lumas, lumas + chromas), frame.subarray(lumas + chromas)];
}

/** The same planes, with one number for each sample. */
export function samplePlanesOf(frame: Bytes, format: FrameFormat): Samples[] {
  return planesOf(frame, format).map((plane) => samplesOf(plane, format));
}

/** The highest value of a sample. */
export function peakOf({ depth }: { depth: Depth }): number {
  return 2 ** depth - 1;
}

/** How many of a YUV sample's levels make one level at 8 bits. */
export function stepOf({ depth }: { depth: Depth }): number {
  return 2 ** (depth - 8);
}

/** Whether two formats hold the same kind of YUV planes, whatever their sizes. */
export function samePlanes(first: FrameFormat, second: FrameFormat): boolean {
  const fields = ["layout", "depth", "matrix", "fullRange"] as const;
  return first.layout !== "rgba" && fields.every((field) => first[field] === second[field]);
}

export function sameSize(first: Size, second: Size): boolean {
  return first.width === second.width && first.height === second.height;
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export function scaleSize({ width, height }: Size, factor: number): Size {
  return { width: Math.round(width * factor), height: Math.round(height * factor) };
}

/** An RGBA frame with one number for each pixel, red in its lowest bits. */
export function pixelsOf(rgba: Bytes): Int32Array {
  return new Int32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4);
}
