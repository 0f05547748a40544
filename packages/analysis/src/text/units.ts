import { RescaleError } from "@rescale/core/support";

/** In decimal units. */
export function formatBytes(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(1, Number(bytes.toPrecision(3)))) / 3));
  return unit === 0 ? `${bytes} B` : `${(bytes / 1000 ** unit).toPrecision(3)} ${["KB", "MB", "GB"][unit - 1]}`;
}

/** Reads "8MB", "1.5 GB", "500k" or a bare number of bytes. Units are decimal. */
export function parseBytes(text: string): number {
  const [, number, prefix] = /^\s*(\d+\.?\d*|\.\d+)\s*([kmg]?)b?\s*$/.exec(text.toLowerCase()) ?? [];
  // An exponent keeps 8.2 MB exact, which a product would not.
  const bytes = Math.floor(Number(`${number}e${3 * ["", "k", "m", "g"].indexOf(prefix)}`));
  if (bytes > 0) return bytes;
  throw new RescaleError("invalid-option", `"${text}" is not a size: write one like 8MB or 500KB`);
}

export function formatKbit(kbitPerSecond: number): string {
  return kbitPerSecond.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
