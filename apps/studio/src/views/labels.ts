import { type BackendChoice, CODEC_LABELS, type CodecSettings, ENCODERS } from "@rescale/core";

export const BACKEND_LABELS: Record<BackendChoice, string> = {
  auto: "Automatic",
  webgpu: "WebGPU (WGSL)",
  "ort-webgpu": "onnxruntime WebGPU",
  wasm: "onnxruntime WASM",
};

export function codecLabel(codec: CodecSettings["codec"]): string {
  return `${CODEC_LABELS[codec]} (${ENCODERS[codec]})`;
}

/** Ends a message with a full stop. Its first word may be a file's name, so only our own words get a capital. */
export function sentence(message: string): string {
  return `${message.replace(/^(the|there|these) /, (word) => word[0].toUpperCase() + word.slice(1))}.`;
}

export function timecode(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  return `${Math.floor(milliseconds / 60_000)}:${((milliseconds % 60_000) / 1000).toFixed(3).padStart(6, "0")}`;
}
