// Values as people type them. The CLI, the library and the studio's fields all read them here.

import { CODECS, encoderOf } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";

const DECIMAL = String.raw`(?:\d+\.?\d*|\.\d+)`;
const NUMBER = new RegExp(`^[+-]?${DECIMAL}$`);
const AMOUNT = new RegExp(String.raw`^(${DECIMAL})\s*(?:([kmg])(i?))?\s*(\S*)$`);
const CLOCK = /^(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]?\d(?:\.\d*)?)$/;
const DURATION = new RegExp(
  String.raw`^(?:(${DECIMAL})\s*h\s*)?(?:(${DECIMAL})\s*m(?:in)?\s*)?(?:(${DECIMAL})\s*(ms|s|sec)?)?$`,
);
const HEIGHTS = new Map([
  ["4k", 2160],
  ["8k", 4320],
]);

/** Other names for a choice: the standards', the encoders' and ffmpeg's. */
const ALIASES = new Map(
  Object.entries({
    ...Object.fromEntries(CODECS.map((codec) => [codec, encoderOf({ codec }).aliases])),
    420: ["4:2:0", "yuv420", "yuv420p"],
    444: ["4:4:4", "yuv444", "yuv444p"],
    "psnr-y": ["psnr"],
    "ssim-y": ["ssim"],
    "ms-ssim-y": ["ms-ssim"],
  }),
);

const invalid = (text: string, why: string): RescaleError => new RescaleError("invalid-option", `"${text}" ${why}`);

const ambiguous = (text: string): RescaleError =>
  invalid(text, "is ambiguous: a comma can mark decimals, thousands or a list. Write decimals with a point, as in 1.5");

function oneValue(text: string): string {
  if (/\d,\d/.test(text)) throw ambiguous(text);
  return text.trim().toLowerCase();
}

function numberIn(word: string, text: string, expected: string): number {
  if (NUMBER.test(word)) return Number(word);
  throw invalid(text, `is not ${expected}`);
}

export const parseNumber = (text: string): number => numberIn(oneValue(text), text, "a number");

/** Reads "1.5", "2x" or "×2". */
export function parseScale(text: string): number {
  return numberIn(oneValue(text).replace(/^[x×]\s*|\s*[x×]$/, ""), text, "a scale: write one like 2 or 1.5");
}

/** Reads "720", "720p" or "4K". */
export function parseHeight(text: string): number {
  const word = oneValue(text);
  return HEIGHTS.get(word) ?? numberIn(word.replace(/\s*px?$/, ""), text, "a height: write one like 720 or 720p");
}

/** Reads "90", "1:30.5", "00:01:30", "1m30s" or "500ms". */
export function parseSeconds(text: string): number {
  const word = oneValue(text);
  const parts = CLOCK.exec(word) ?? DURATION.exec(word);
  if (!word || !parts) throw invalid(text, "is not a time: write one like 90, 1:30.5 or 00:01:30");
  const [, hours = "0", minutes = "0", seconds = "0", unit] = parts;
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds) / (unit === "ms" ? 1000 : 1);
}

/** k, M and G are decimal, and Ki, Mi and Gi binary. Gives NaN for what is no such amount. */
function parseAmount(text: string, unit: RegExp, barePrefix: string): number {
  const word = oneValue(text);
  const [, number, prefix = "", binary, rest] = AMOUNT.exec(NUMBER.test(word) ? word + barePrefix : word) ?? [];
  if (!number || !unit.test(rest)) return Number.NaN;
  const power = ["", "k", "m", "g"].indexOf(prefix);
  // An exponent keeps 8.2 MB exact, which a product would not.
  return Math.floor(binary ? Number(number) * 1024 ** power : Number(`${number}e${3 * power}`));
}

/** Reads "8MB", "1.5 GB", "8MiB" or "500k". A bare number is bytes, or with `barePrefix` megabytes. */
export function parseBytes(text: string, barePrefix: "" | "m" = ""): number {
  const bytes = parseAmount(text, /^(b|bytes?)?$/, barePrefix);
  if (bytes > 0) return bytes;
  throw invalid(text, "is not a size: write one like 8MB or 500KB");
}

/** Reads "800k", "1.5 Mbps" or "800 kbit/s". A bare number is bit/s, as for ffmpeg, or with `barePrefix` kbit/s. */
export function parseBitrate(text: string, barePrefix: "" | "k" = ""): number {
  const bitrate = parseAmount(text, /^((b|bits?)(ps|\/s|\/sec)?)?$/, barePrefix);
  if (bitrate >= 1000 && bitrate <= 2e9) return bitrate;
  throw invalid(text, "is not a bitrate from 1k to 2000M: write one like 800k or 1.5M");
}

/** The items of a list of numbers, between commas, semicolons or spaces. A unit stays with its number. */
export function splitNumbers(text: string): string[] {
  return text
    .split(/[,;]|\s+(?=[\d.+-])/)
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Reads "500k,1M". "1,5M" is no list, nor is "800,000" where 800 alone would be bit/s. */
export function parseBitrates(text: string, barePrefix: "" | "k" = ""): number[] {
  const splitsOneNumber = barePrefix ? /(?<![\d.])\d{1,3},(\d+\s*[a-z]|0)/i : /(?<![\d.])\d{1,3},\d/;
  if (splitsOneNumber.test(text)) throw ambiguous(text);
  return splitNumbers(text).map((item) => parseBitrate(item, barePrefix));
}

/** So that "H.264" and "Very Fast" match. What stands between digits stays, or "1.3" would be preset 13. */
function spelling(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/(?<=[a-z])[\s._-]+/g, "");
}

/** The one of `choices` that `text` names, in any letter case or by another usual name. */
export function findChoice<Choice extends string>(text: string, choices: readonly Choice[]): Choice | undefined {
  const isMeant = (name: string): boolean => spelling(name) === spelling(text);
  return choices.find(isMeant) ?? choices.find((choice) => ALIASES.get(choice)?.some(isMeant));
}

export function parseChoice<Choice extends string>(text: string, choices: readonly Choice[]): Choice {
  const choice = findChoice(text, choices);
  if (choice === undefined) throw invalid(text, `is not one of ${choices.join(", ")}`);
  return choice;
}
