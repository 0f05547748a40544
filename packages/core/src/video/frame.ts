export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

/** 8 bits a sample, with no padding: interleaved RGBA, or the three planes of YUV one after another. */
export type Layout = "rgba" | "yuv420p" | "yuv422p" | "yuv444p";

export type Matrix = "bt601" | "bt709" | "bt2020";

/** How YUV relates to RGB. */
export interface YuvCoding {
  matrix: Matrix;
  fullRange: boolean;
}

/** For RGBA, the coding is the one that its frames get when they are encoded as YUV. */
export interface FrameFormat extends Size, YuvCoding {
  layout: Layout;
}

export type Bytes = Uint8Array<ArrayBuffer>;

export function rgbaFormat({ width, height }: Size): FrameFormat {
  return { width, height, layout: "rgba", matrix: "bt709", fullRange: true };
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

export function bytesPerFrame(format: FrameFormat): number {
  const pixels = format.width * format.height;
  const chroma = chromaPlane(format);
  return format.layout === "rgba" ? 4 * pixels : pixels + 2 * chroma.width * chroma.height;
}

/** A YUV frame's three planes. */
export function planesOf(frame: Bytes, format: FrameFormat): Bytes[] {
  const lumas = format.width * format.height;
  const chromas = (frame.length - lumas) / 2;
  return [frame.subarray(0, lumas), frame.subarray(lumas, lumas + chromas), frame.subarray(lumas + chromas)];
}

/** Whether two formats hold the same kind of YUV planes, whatever their sizes. */
export function samePlanes(first: FrameFormat, second: FrameFormat): boolean {
  const { layout, matrix, fullRange } = first;
  return layout !== "rgba" && layout === second.layout && matrix === second.matrix && fullRange === second.fullRange;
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

/** An RGBA frame with one number for each pixel, red in its lowest byte. */
export function pixelsOf(rgba: Bytes): Int32Array {
  return new Int32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4);
}
