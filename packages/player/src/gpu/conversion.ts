// What a browser does to a frame on its way to RGB, as the numbers that `recover.wgsl` undoes it with.

import { rgbToYuv, yuvToRgb } from "@rescale/core/file/video/colour";
import type { Matrix, YuvCoding } from "@rescale/core/file/video/frame";
import { inFloats } from "./kernel.ts";

/** Each gives back the samples that were enlarged in that way. */
export const CHROMA_TAPS = { nearest: [0, 0.5, 0.5, 0], bilinear: [-0.25, 0.75, 0.75, -0.25] };

export type ChromaFilter = keyof typeof CHROMA_TAPS;

const MATRICES: Partial<Record<string, Matrix>> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  "bt2020-ncl": "bt2020",
};

/** From sRGB's primaries, by rows. */
const TO_PRIMARIES: Partial<Record<string, number[]>> = {
  smpte170m: [1.065379, -0.055401, -0.009978, -0.019633, 1.036363, -0.01673, 0.001632, 0.004412, 0.993956],
  bt470bg: [0.957815, 0.042185, 0, 0, 1, 0, 0, -0.011934, 1.011934],
};

/** libyuv, which Firefox converts with, holds the gain from U to blue to this. */
const MAX_BLUE_GAIN = 2;

/** Undefined for a frame that is RGB already. */
export function codingOf({ colorSpace: { matrix, fullRange } }: VideoFrame): YuvCoding | undefined {
  const known = MATRICES[matrix ?? ""];
  return known && { matrix: known, fullRange: fullRange ?? false };
}

/** Of three rows that end in an offset. */
function invert(rows: number[][]): number[][] {
  const at = (row: number, column: number): number => rows[row % 3][column % 3];
  const cofactor = (row: number, column: number): number =>
    at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
  const determinant = rows.reduce((sum, [first], row) => sum + first * cofactor(row, 0), 0);
  return rows.map((_, column) => {
    const gains = rows.map((_, row) => cofactor(row, column) / determinant);
    return [...gains, -gains.reduce((sum, gain, row) => sum + gain * rows[row][3], 0)];
  });
}

function fromLibyuv(coding: YuvCoding): number[][] {
  const [red, green, [y, u, v, offset]] = inFloats(yuvToRgb(coding));
  const gain = Math.min(u, MAX_BLUE_GAIN);
  return invert([red, green, [y, gain, v, offset + ((u - gain) * 128) / 255]]);
}

/** `stored` is the video's own coding, for a frame that does not say which one the browser took. */
export function conversionOf(frame: VideoFrame, stored: YuvCoding, filter: ChromaFilter): Float32Array<ArrayBuffer> {
  const toYuv = frame.format?.includes("GR") ? fromLibyuv(stored) : inFloats(rgbToYuv(codingOf(frame) ?? stored));
  const primaries = TO_PRIMARIES[frame.colorSpace.primaries ?? ""];
  const columns = [0, 3, 6].flatMap((row) => [...(primaries?.slice(row, row + 3) ?? [0, 0, 0]), 0]);
  return Float32Array.of(...toYuv.flat(), ...columns, ...CHROMA_TAPS[filter], primaries ? 1 : 0, 0, 0, 0);
}
