// How a small frame lies in the GPU's buffer: four words that describe its chroma, and then its planes.

import { roundUp, type Size } from "@rescale/core/file/video/frame";

export const HEADER_BYTES = 16;

export interface PlaneBuffer {
  /** Counted from the header's end. */
  layout: PlaneLayout[];
  header: Uint32Array<ArrayBuffer>;
}

export const strideOf = ({ width }: Size): number => roundUp(width, 4);

export const planeBytes = (coded: Size): number => strideOf(coded) * (coded.height + Math.ceil(coded.height / 2));

export function planeBufferOf(coded: Size, format: "I420" | "NV12"): PlaneBuffer {
  const stride = strideOf(coded);
  const luma = { offset: 0, stride };
  const u = stride * coded.height;
  if (format === "NV12") return { layout: [luma, { offset: u, stride }], header: Uint32Array.of(u, u + 1, stride, 2) };
  const v = (u + planeBytes(coded)) / 2;
  const chroma = [u, v].map((offset) => ({ offset, stride: stride / 2 }));
  return { layout: [luma, ...chroma], header: Uint32Array.of(u, v, stride / 2, 1) };
}

export interface PlaneBytes extends Pick<PlaneBuffer, "header"> {
  bytes: Uint8Array;
}

/** The mean squared differences of luma and of chroma. `shift` moves the second frame to the left. */
export function differences(
  first: PlaneBytes,
  second: PlaneBytes,
  coded: Size,
  shift = 0,
): { luma: number; chroma: number } {
  const stride = strideOf(coded);
  const width = Math.max(1, coded.width - shift);
  const height = coded.height;
  const chromaOf = ({ bytes, header }: PlaneBytes, x: number, y: number): number =>
    bytes[header[x % 2] + (y >> 1) * header[2] + (x >> 1) * header[3]];
  let luma = 0;
  let chroma = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      luma += (first.bytes[y * stride + x] - second.bytes[y * stride + x + shift]) ** 2;
      chroma += (chromaOf(first, x, y) - chromaOf(second, x, y)) ** 2;
    }
  }
  return { luma: luma / (width * height), chroma: chroma / (width * height) };
}
