// What must become of a source's depth and HDR on the way to an encoder.

import { optionError } from "../support/wording.ts";
import { type Conversion, convertedFormat, describeDepth, TO_SDR } from "../video/conversion.ts";
import type { FrameFormat } from "../video/frame.ts";
import { hdrOf } from "../video/tone-map.ts";
import { encoderOf } from "./encoders.ts";
import type { Encoding } from "./encoding.ts";

export function isEightBitSdr(format: FrameFormat): boolean {
  return format.depth === 8 && !hdrOf(format);
}

/** A codec that is always 8-bit SDR converts unasked. Where only the encoder at hand falls short, the user must choose. */
export function conversionFor(source: FrameFormat, encoding: Encoding, { depth, sdr }: Conversion): Conversion {
  const asked = { depth, sdr };
  const { keepsHdr, label } = encoderOf(encoding);
  if (keepsHdr || isEightBitSdr(convertedFormat(source, asked))) return asked;
  if (encoderOf({ codec: encoding.codec }).keepsHdr) {
    throw optionError(
      (option) =>
        `this ${label} encoder cannot write ${describeDepth(convertedFormat(source, asked))}: ` +
        `choose ${option("codec", "hevc")}, or ${option("depth", 8)} for 8-bit SDR`,
    );
  }
  if (depth === 10)
    throw optionError((option) => `${label} is written in 8 bits, so it cannot take ${option("depth", 10)}`);
  return TO_SDR;
}
