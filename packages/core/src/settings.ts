import type { CodecSettings } from "./codec.ts";

export const BACKEND_CHOICES = ["auto", "webgpu", "ort-webgpu", "wasm"] as const;
export const CODECS = ["lossless", "hevc", "h264"] as const;
export const PRESETS = ["ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow"] as const;
export const CHROMA_FORMATS = ["420", "444"] as const;
export const MAX_QP = 51;

export type BackendChoice = (typeof BACKEND_CHOICES)[number];

export const DEFAULT_MODEL = "mimo-vrn";
export const DEFAULT_LOSSY = { qp: 27, preset: "veryfast", chroma: "420" } as const;
export const CODEC_LABELS = { lossless: "Lossless", hevc: "HEVC", h264: "H.264" };

export function extensionOf({ codec }: Pick<CodecSettings, "codec">): "mkv" | "mp4" {
  return codec === "lossless" ? "mkv" : "mp4";
}

export function describeCodec(settings: CodecSettings): string {
  if (settings.codec === "lossless") return "lossless (RGB FFV1)";
  return `${CODEC_LABELS[settings.codec]} QP ${settings.qp}, ${settings.preset}, ${[...settings.chroma].join(":")}`;
}
