// What every browser plays.

import { lossyEncoderOf, PRESETS } from "./encoders.ts";
import { atRate, DEFAULT_ENCODER_SETTINGS, DEFAULT_QP, type Encoding, isLossy } from "./encoding.ts";
import { expectedQp } from "./quantiser.ts";

/** Below this QP or CRF x264 is lossless, which takes the 4:4:4 profile whatever the chroma. */
const LEAST_LEVEL = 1;

/**
 * Only H.264 in 4:2:0. Safari plays AV1 only with a hardware decoder, and many devices refuse the 4:4:4 profile:
 * https://github.com/WebKit/WebKit/blob/e8a59c4cb32118bbed1717d8ba9ac9d196f50ed6/Source/WebCore/platform/graphics/cocoa/AV1UtilitiesCocoa.mm
 * https://github.com/vkohaupt/vokoscreenNG/issues/32
 */
export const playsInBrowsers = (encoding: Encoding): boolean =>
  encoding.codec === "h264" && encoding.chroma === "420" && encoding.rate.value >= LEAST_LEVEL;

/** The nearest encoding that every browser plays. Undefined if they play this one. */
export function encodingForBrowsers(encoding: Encoding): Encoding | undefined {
  if (playsInBrowsers(encoding)) return undefined;
  const h264 = { ...DEFAULT_ENCODER_SETTINGS, codec: "h264", chroma: "420" } as const;
  if (!isLossy(encoding)) return atRate(h264, "qp", DEFAULT_QP);
  const { preset, keyint, maxrate, rate } = encoding;
  const tune = lossyEncoderOf(h264).tunes.find((own) => own === encoding.tune);
  const settings = { ...h264, tune, keyint, maxrate, preset: PRESETS.find((named) => named === preset) ?? h264.preset };
  // Its levels are on another scale than x264's.
  if (lossyEncoderOf(encoding).toHevcQp && rate.mode !== "bitrate") return atRate(settings, "qp", expectedQp(encoding));
  return atRate(settings, rate.mode, Math.max(rate.value, LEAST_LEVEL));
}
