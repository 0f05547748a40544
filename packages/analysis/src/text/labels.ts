// How models and encodings are named for a reader.

import { CODECS, type CodecName, type Encoding, encoderOf, isLossy, type RateMode } from "@rescale/core/media";
import { chainOf, linksOf, type ModelInfo } from "@rescale/core/model";
import type { Method, Tag } from "@rescale/core/pipeline";
import type { Adaptation } from "../adapt/fine-tuning.ts";
import { formatBytes, formatKbit } from "./units.ts";

export const CODEC_LABELS = Object.fromEntries(CODECS.map((codec) => [codec, encoderOf({ codec }).label])) as Record<
  CodecName,
  string
>;
export const RATE_LABELS: Record<RateMode, string> = { qp: "QP", crf: "CRF", bitrate: "Bitrate" };

function titleWithVersion(info: ModelInfo): string {
  return linksOf(chainOf(info))
    .map(({ title, version, superseded }) => (version > 1 || superseded ? `${title} v${version}` : title))
    .join(" + ");
}

function conditionWords({ settings: { seed, blur, adapt } }: ModelInfo): string {
  const words = [seed !== undefined && `seed ${seed}`, blur !== undefined && `blur ${blur}`, adapt && "adapting"];
  return words.map((word) => (word ? `, ${word}` : "")).join("");
}

/** As in "SelfC (compact) v2, seed 3". */
export function labelOf(info: ModelInfo): string {
  return titleWithVersion(info) + conditionWords(info);
}

/** A method's one name, on every screen and in every export: as in "SelfC (compact) v2 ×4, seed 3". */
export function labelWithScale(info: ModelInfo): string {
  return titleWithVersion(info) + (info.scale > 1 ? ` ×${Number(info.scale.toFixed(2))}` : "") + conditionWords(info);
}

/** What a tag names, as in "my-net version 1 (hash 1a2b3c4d5e6f)". */
export function describeWeights(tag: Tag): string {
  const links = linksOf(tag).filter(({ hash }) => hash);
  return listInWords(links.map(({ id, version, hash }) => `${id} version ${version} (hash ${hash?.slice(0, 12)})`));
}

export function describeEncoder(encoding: Encoding): string {
  if (!isLossy(encoding)) return "RGB FFV1";
  const { preset, tune, chroma, encoder, keyint, maxrate, wideSearch, params } = encoding;
  const name = encoder ? "the browser's WebCodecs encoder" : `${encoderOf(encoding).name} ${preset}`;
  const words = [
    name,
    tune && `tune ${tune}`,
    [...chroma].join(":"),
    wideSearch && (encoding.codec === "av1" ? "screen-content tools" : "wide motion search"),
    keyint && `keyint ${keyint} s`,
    maxrate && `maxrate ${formatKbit(maxrate / 1000)} kbit/s`,
    params,
  ];
  return words.filter(Boolean).join(", ");
}

export function describeEncoders(encodings: Encoding[]): string {
  return [...new Set(encodings.map(describeEncoder))].join(" and ");
}

/** As in "QP 27". */
export function describeRate({ rate }: Encoding): string {
  if (rate.mode === "lossless") return "lossless";
  return rate.mode === "bitrate"
    ? `${formatKbit(rate.value / 1000)} kbit/s`
    : `${RATE_LABELS[rate.mode]} ${rate.value}`;
}

/** What the number beside a point is. A lossless point has none. */
export function rateHeading(encodings: Encoding[]): string {
  const mode = encodings.find(isLossy)?.rate.mode ?? "qp";
  return mode === "bitrate" ? "target kbit/s" : RATE_LABELS[mode];
}

export function describeEncoding(encoding: Encoding): string {
  const codec = isLossy(encoding) ? `${CODEC_LABELS[encoding.codec]} ` : "";
  return `${codec}${describeRate(encoding)} (${describeEncoder(encoding)})`;
}

export function describeMethod({ info, encoding }: Method): string {
  return `${labelWithScale(info)}, ${describeRate(encoding)}`;
}

export function describeAdaptation({ choice, gain, bytes }: Adaptation): string {
  const gained = `${gain.toFixed(2)} dB of luma over the plain upscale, on frames that were not trained on`;
  return {
    adapted: `The adapted weights take ${formatBytes(bytes)} and gain ${gained}.`,
    generic: `Adapted weights would not be worth their bytes. The generic network gains ${gained}.`,
    none: "No network is worth its bytes here, so the file is restored by Lanczos alone.",
  }[choice];
}

export function listInWords(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}
