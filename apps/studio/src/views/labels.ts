import { type CodecName, encoderOf } from "@rescale/core/media";
import { BROWSER_BACKENDS } from "@rescale/library/browser/backend-names";
import { usesWebCodecs } from "../stores/encoder-choices.ts";

export const BACKEND_LABELS: Record<string, string> = { auto: "Automatic", ...BROWSER_BACKENDS };

export function codecLabel(codec: CodecName): string {
  const { label, name } = encoderOf({ codec, encoder: usesWebCodecs(codec) ? "webcodecs" : undefined });
  return `${label} (${name})`;
}

/** Ends a message with a full stop. Its first word may be a file's name, so only our own words get a capital. */
export function sentence(message: string): string {
  return `${message.replace(/^(the|there|these) /, (word) => word[0].toUpperCase() + word.slice(1))}.`;
}

/** As many as the style sheet has colours for. */
const SERIES_COLOURS = 5;

export const seriesClass = (index: number): string => `series-${index % SERIES_COLOURS}`;

export function timecode(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  return `${Math.floor(milliseconds / 60_000)}:${((milliseconds % 60_000) / 1000).toFixed(3).padStart(6, "0")}`;
}
