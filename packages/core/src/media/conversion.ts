// What must become of a source's depth and HDR on the way to an encoder.

import { optionError } from "../support/wording.ts";
import { type Conversion, convertedFormat, describeDepth, TO_SDR } from "../video/conversion.ts";
import type { FrameFormat } from "../video/frame.ts";
import { hdrOf } from "../video/tone-map.ts";
import { encoderOf } from "./encoders.ts";

export function isEightBitSdr(format: FrameFormat): boolean {
  return format.depth === 8 && !hdrOf(format);
}

export type EncoderName = Parameters<typeof encoderOf>[0];

/** A codec that is always 8-bit SDR converts unasked. Where only the encoder at hand falls short, the user must choose. */
export function needsChoice(source: FrameFormat, encoder: EncoderName, asked: Conversion): boolean {
  if (encoderOf(encoder).keepsHdr || isEightBitSdr(convertedFormat(source, asked))) return false;
  return encoderOf({ codec: encoder.codec }).keepsHdr || asked.depth === 10;
}

/** Throws if it `needsChoice`. */
export function conversionFor(source: FrameFormat, encoder: EncoderName, { depth, sdr }: Conversion): Conversion {
  const asked = { depth, sdr };
  const { keepsHdr, label } = encoderOf(encoder);
  const wanted = convertedFormat(source, asked);
  if (!needsChoice(source, encoder, asked)) return keepsHdr || isEightBitSdr(wanted) ? asked : TO_SDR;
  throw optionError((option) =>
    encoderOf({ codec: encoder.codec }).keepsHdr
      ? `this ${label} encoder cannot write ${describeDepth(wanted)}: ` +
        `choose ${option("codec", "hevc")}, or ${option("depth", 8)} for 8-bit SDR`
      : `${label} is written in 8 bits, so it cannot take ${option("depth", 10)}`,
  );
}
