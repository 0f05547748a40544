import { RescaleError } from "@rescale/core/support";

/** In decimal units. */
export function formatBytes(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(1, Number(bytes.toPrecision(3)))) / 3));
  return unit === 0 ? `${bytes} B` : `${(bytes / 1000 ** unit).toPrecision(3)} ${["KB", "MB", "GB"][unit - 1]}`;
}

/** Units are decimal. Gives 0 or NaN for what is no such amount. */
function parseAmount(text: string, unit: RegExp): number {
  const [, number, prefix, rest] = /^\s*(\d+\.?\d*|\.\d+)\s*([kmg]?)(\S*)\s*$/.exec(text.toLowerCase()) ?? [];
  // An exponent keeps 8.2 MB exact, which a product would not.
  return unit.test(rest) ? Math.floor(Number(`${number}e${3 * ["", "k", "m", "g"].indexOf(prefix)}`)) : Number.NaN;
}

/** Reads "8MB", "1.5 GB", "500k" or a bare number of bytes. */
export function parseBytes(text: string): number {
  const bytes = parseAmount(text, /^b?$/);
  if (bytes > 0) return bytes;
  throw new RescaleError("invalid-option", `"${text}" is not a size: write one like 8MB or 500KB`);
}

/** Reads "800k", "1.5M" or a bare number of bits a second, as ffmpeg does. */
export function parseBitrate(text: string): number {
  const bitrate = parseAmount(text, /^(bps|bit\/s|b\/s)?$/);
  if (bitrate >= 1000 && bitrate <= 2e9) return bitrate;
  throw new RescaleError("invalid-option", `"${text}" is not a bitrate from 1k to 2000M: write one like 800k or 1.5M`);
}

export function formatKbit(kbitPerSecond: number): string {
  return kbitPerSecond.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
