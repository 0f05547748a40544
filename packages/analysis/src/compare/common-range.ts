// A source and a file may differ in depth, and only one of them may be HDR. This is what both are brought to.

import { type Conversion, convertedFormat, type FrameFormat, hdrOf } from "@rescale/core/video";

/**
 * The conversion for each of the two. It loses nothing, unless they differ in HDR. Then what is HDR is tone-mapped, as it is
 * for an SDR export, to the depth of the file that needs no tone mapping.
 */
export function commonConversion(source: FrameFormat, file: FrameFormat): Conversion {
  const sdr = hdrOf(source) !== hdrOf(file);
  const deciding = [source, file].filter((format) => !sdr || !hdrOf(format));
  if (deciding.length === 0 || deciding.some(({ depth }) => depth > 8)) return { sdr, depth: 10 };
  return { sdr };
}

/** The format that a file is scored in. */
export function scoringFormat(source: FrameFormat, file: FrameFormat): FrameFormat {
  return convertedFormat(source, commonConversion(source, file));
}

/** Undefined unless they differ in HDR. */
export function describeToneMapping(source: FrameFormat, file: FrameFormat): string | undefined {
  const own = hdrOf(file);
  const wanted = hdrOf(source);
  if (own === wanted) return undefined;
  if (!own) return `It is SDR and the source is HDR (${wanted}), so it is compared with the tone-mapped source`;
  if (!wanted) return `It is HDR (${own}) and the source is SDR, so it was tone-mapped`;
  return `It is ${own} and the source is ${wanted}, so both were tone-mapped`;
}
