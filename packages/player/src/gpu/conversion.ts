// What a browser does to a frame on its way to RGB, as the numbers that `recover.wgsl` undoes it with.

import { assumedMatrix, rgbToYuv, yuvToRgb } from "@rescale/core/file/video/colour";
import type { Matrix, Size, YuvCoding } from "@rescale/core/file/video/frame";
import { inFloats } from "./kernel.ts";
import type { Look } from "./look.ts";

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

const SAME_PRIMARIES = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/**
 * libyuv holds the gain from U to blue to this. See `UB` in
 * https://github.com/mozilla/gecko-dev/blob/58bdae183d948d142282a7f7173220a579b3c6be/media/libyuv/libyuv/source/row_common.cc
 */
const MAX_BLUE_GAIN = 2;

const matrixOf = (colours?: VideoColorSpaceInit): Matrix | undefined => MATRICES[colours?.matrix ?? ""];

/** By the first description that names a matrix. That of an RGB frame names none. */
export function codingOf(descriptions: (VideoColorSpaceInit | undefined)[], size: Size): YuvCoding {
  const colours = descriptions.find(matrixOf);
  return { matrix: matrixOf(colours) ?? assumedMatrix(size), fullRange: colours?.fullRange ?? false };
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
  const [red, green, [y, u, v, offset]] = inFloats(yuvToRgb({ ...coding, depth: 8 }));
  const gain = Math.min(u, MAX_BLUE_GAIN);
  return invert([red, green, [y, gain, v, offset + ((u - gain) * 128) / 255]]);
}

/** How a frame's RGB reaches the GPU, and what its file says of its colours. */
export interface Route {
  imports: boolean;
  stored?: VideoColorSpaceInit;
  /** A browser guesses the matrix from this if the file names none, whatever our tag says. */
  coded: Size;
}

/**
 * Firefox calls its frames BGR, whatever they hold. A copy of one is converted by libyuv:
 * https://github.com/mozilla/gecko-dev/blob/c0fb8cb3cc8b7103249a23621acddec18ea304ba/gfx/layers/MacIOSurfaceHelpers.cpp
 *
 * An imported one is converted exactly, and BT.601's matrix is taken to mean its primaries. See `GetColorSpaceTransform` in
 * https://github.com/smatkovi/gecko-dev-esr153/blob/7d5395b224b159d3087be2337f80e72ee942912f/dom/webgpu/ExternalTexture.cpp
 */
export function conversionOf(
  { format, colorSpace }: VideoFrame,
  { imports, stored, coded }: Route,
  look: Look,
  filter: ChromaFilter,
): Float32Array<ArrayBuffer> {
  const isBgr = format?.startsWith("BGR");
  // For a file that names no matrix, Firefox takes BT.709 at any size.
  const guessed: VideoColorSpaceInit | undefined = isBgr ? { matrix: "bt709" } : undefined;
  const coding = { ...look, matrix: codingOf([colorSpace, stored, guessed], coded).matrix };
  const toYuv = isBgr && !imports ? fromLibyuv(coding) : inFloats(rgbToYuv({ ...coding, depth: 8 }));
  const implied = isBgr && imports && matrixOf(stored) === "bt601" ? "smpte170m" : "";
  const primaries = TO_PRIMARIES[colorSpace.primaries ?? implied];
  const columns = [0, 3, 6].flatMap((row) => [...(primaries ?? SAME_PRIMARIES).slice(row, row + 3), 0]);
  const flags = [primaries, look.appleGamma, false, false].map((flag) => (flag ? 1 : 0));
  return Float32Array.of(...toYuv.flat(), ...columns, ...CHROMA_TAPS[filter], ...flags);
}
