// How models and encodings are named for a reader.

import { type CodecName, ENCODERS, type Encoding, isLossy } from "@rescale/core/media";
import { chainOf, linksOf, type ModelInfo } from "@rescale/core/model";
import type { Method } from "@rescale/core/pipeline";

export const CODEC_LABELS: Record<CodecName, string> = { lossless: "Lossless", hevc: "HEVC", h264: "H.264" };

function titleWithVersion(info: ModelInfo): string {
  return linksOf(chainOf(info))
    .map(({ title, version, superseded }) => (version > 1 || superseded ? `${title} v${version}` : title))
    .join(" + ");
}

function conditionWords({ seed, blur }: ModelInfo): string {
  return (seed === undefined ? "" : `, seed ${seed}`) + (blur === undefined ? "" : `, blur ${blur}`);
}

/** As in "SelfC (compact) v2, seed 3". */
export function labelOf(info: ModelInfo): string {
  return titleWithVersion(info) + conditionWords(info);
}

/** As in "SelfC (compact) v2 ×4, seed 3". */
export function labelWithScale(info: ModelInfo): string {
  return titleWithVersion(info) + (info.scale > 1 ? ` ×${info.scale}` : "") + conditionWords(info);
}

export function describeEncoder(encoding: Encoding): string {
  if (!isLossy(encoding)) return "RGB FFV1";
  return `${ENCODERS[encoding.codec].name} ${encoding.preset}, ${[...encoding.chroma].join(":")}`;
}

/** As in "QP 27". */
export function describeRate({ rate }: Encoding): string {
  return rate.mode === "lossless" ? "lossless" : `QP ${rate.value}`;
}

export function describeEncoding(encoding: Encoding): string {
  const codec = isLossy(encoding) ? `${CODEC_LABELS[encoding.codec]} ` : "";
  return `${codec}${describeRate(encoding)} (${describeEncoder(encoding)})`;
}

export function describeMethod({ model, encoding }: Method): string {
  return `${labelWithScale(model.info)}, ${describeRate(encoding)}`;
}

export function listInWords(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}
