// HDR10's static metadata, by which a display decides how to tone-map.

import { z } from "zod";

/** The metadata's numbers are whole counts of these steps, as HEVC stores them. AV1 and Matroska give them back exactly. */
export const CHROMATICITY_STEPS = 50_000;
export const LUMINANCE_STEPS = 10_000;

const coordinate = z.number().min(0).max(1);
/** CIE 1931's x and y. */
const chromaticity = z.tuple([coordinate, coordinate]);
/** HEVC has 16 bits for a light level. */
const nits = z.number().min(0).max(65_535);

export type Chromaticity = [x: number, y: number];

/** SMPTE ST 2086. Luminances are in nits, and 0 stands for a value that is not known. */
export interface MasteringDisplay {
  red: Chromaticity;
  green: Chromaticity;
  blue: Chromaticity;
  white: Chromaticity;
  minLuminance: number;
  maxLuminance: number;
}

/** In nits: the brightest pixel, and the brightest frame's mean. */
export interface ContentLight {
  maxCll: number;
  maxFall: number;
}

export interface HdrMetadata {
  masteringDisplay?: MasteringDisplay;
  contentLight?: ContentLight;
}

export const masteringDisplaySchema: z.ZodType<MasteringDisplay> = z.object({
  red: chromaticity,
  green: chromaticity,
  blue: chromaticity,
  white: chromaticity,
  minLuminance: nits,
  maxLuminance: nits,
});

export const contentLightSchema: z.ZodType<ContentLight> = z.object({ maxCll: nits.int(), maxFall: nits.int() });

export function hasHdrMetadata({ masteringDisplay, contentLight }: HdrMetadata): boolean {
  return masteringDisplay !== undefined || contentLight !== undefined;
}

/** Primaries or a transfer, in ffmpeg's words. */
const colourNameSchema = z.string().regex(/^[a-z0-9-]{1,20}$/);

/** All that a format says of its colours, for a schema. */
export const COLOUR_FIELDS = {
  matrix: z.enum(["bt601", "bt709", "bt2020"]),
  fullRange: z.boolean(),
  primaries: colourNameSchema.optional(),
  transfer: colourNameSchema.optional(),
  masteringDisplay: masteringDisplaySchema.optional(),
  contentLight: contentLightSchema.optional(),
};
