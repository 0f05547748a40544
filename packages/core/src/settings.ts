import type { CodecSettings } from "./codec.ts";

export const BACKEND_NAMES = ["webgpu", "ort-webgpu", "wasm"] as const;
export const BACKEND_CHOICES = ["auto", ...BACKEND_NAMES] as const;
export const CODECS = ["lossless", "hevc", "h264"] as const;
export const PRESETS = ["ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow"] as const;
export const CHROMA_FORMATS = ["420", "444"] as const;
export const MAX_QP = 51;
/** The σ of a Gaussian blur, in pixels of the large video. */
export const MAX_BLUR = 3;

export type BackendChoice = (typeof BACKEND_CHOICES)[number];

export const DEFAULT_MODEL = "selfc-codec";
export const DEFAULT_UPSCALER = "ristn";
export const DEFAULT_LOSSY = { qp: 27, preset: "veryfast", chroma: "420" } as const;
export const DEFAULT_QPS = [22, 27, 32, 37];
export const DEFAULT_FILTER_SCALE = 4;
export const ENCODERS = { lossless: "ffv1", hevc: "x265", h264: "x264" };
export const CODEC_LABELS = { lossless: "Lossless", hevc: "HEVC", h264: "H.264" };

export function extensionOf({ codec }: Pick<CodecSettings, "codec">): "mkv" | "mp4" {
  return codec === "lossless" ? "mkv" : "mp4";
}

/** Blurs come in tenths. */
export function nearestBlur(blur: number): number {
  return Math.round(10 * blur) / 10;
}

export function qpOf(settings: CodecSettings): number | undefined {
  return settings.codec === "lossless" ? undefined : settings.qp;
}

export function describeEncoder(settings: CodecSettings): string {
  if (settings.codec === "lossless") return "RGB FFV1";
  return `${ENCODERS[settings.codec]} ${settings.preset}, ${[...settings.chroma].join(":")}`;
}

export function describeCodec(settings: CodecSettings): string {
  const name = settings.codec === "lossless" ? "lossless" : `${CODEC_LABELS[settings.codec]} QP ${settings.qp}`;
  return `${name} (${describeEncoder(settings)})`;
}
