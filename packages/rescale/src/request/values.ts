// The kinds of value that options take. Each reads what a program gives and what people type, and its own result again.

import {
  findChoice,
  parseBitrate,
  parseBitrates,
  parseBytes,
  parseChoice,
  parseHeight,
  parseNumber,
  parseScale,
  parseSeconds,
  splitNumbers,
} from "@rescale/analysis/text";
import { ALL_PRESETS, type AudioChoice, formatParams, parseParams } from "@rescale/core/media";
import { MAX_SCALE } from "@rescale/core/model";
import type { Progress } from "@rescale/core/pipeline";
import { MAX_FRAME_SIDE } from "@rescale/core/video";

export interface Value<T> {
  /** In the library's declarations. */
  type: string;
  /** What stands for it in the CLI's help. A switch has none. */
  placeholder?: string;
  choices?: readonly string[];
  /** Throws what is wrong with it. */
  read(given: unknown): T;
}

/** A name such as `mimo-vrn`, `mimo-vrn@1` or `tvrn+selfc-codec`; or a package or a plain ONNX network, by its path or as a file. */
export type ModelOption = string | Blob;

/** The model that stands for the planner's choice. */
export const AUTO = "auto";

function refuse(given: unknown, expected: string): never {
  throw new Error(`"${String(given)}" is not ${expected}`);
}

function textOf(given: unknown): string {
  return typeof given === "string" || typeof given === "number" ? String(given) : refuse(given, "a number or a text");
}

function numberOf(given: unknown, parse: (text: string) => number): number {
  if (typeof given === "number") return given;
  return /\D,|,\D/.test(textOf(given)) ? refuse(given, "a single value") : parse(textOf(given));
}

interface NumberRule extends Partial<Pick<Value<number>, "type" | "placeholder">> {
  expected: string;
  accepts(value: number): boolean;
  parse?(text: string): number;
}

function numeric({ expected, accepts, parse = parseNumber, ...shown }: NumberRule): Value<number> {
  function read(given: unknown): number {
    const value = numberOf(given, parse);
    return Number.isFinite(value) && accepts(value) ? value : refuse(given, expected);
  }
  return { type: "number", placeholder: "N", ...shown, read };
}

export function decimal(min: number, max: number, parse?: NumberRule["parse"]): Value<number> {
  return numeric({
    expected: `a number from ${min} to ${max}`,
    accepts: (value) => value >= min && value <= max,
    parse,
  });
}

export function whole(min: number, max: number, parse?: NumberRule["parse"]): Value<number> {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= min && value <= max;
  return numeric({ expected: `a whole number from ${min} to ${max}`, accepts, parse });
}

export const DEPTH: Value<8 | 10> = {
  type: "8 | 10",
  placeholder: "bits",
  choices: ["8", "10"],
  read: (given) => (parseChoice(textOf(given).replace(/[ -]?bits?\s*$/i, ""), ["8", "10"]) === "8" ? 8 : 10),
};

export interface ChoiceValue<Choice extends string> extends Value<Choice> {
  choices: readonly Choice[];
}

export function choice<const Choice extends string>(choices: readonly Choice[]): ChoiceValue<Choice> {
  const type = choices.map((one) => JSON.stringify(one)).join(" | ");
  return { type, placeholder: "name", choices, read: (given) => parseChoice(textOf(given), choices) };
}

/** One item, an array, or a text that `split` takes apart. */
export function listOf<T>(item: Value<T>, split: (text: string) => unknown[] = splitNumbers): Value<T[]> {
  function read(given: unknown): T[] {
    const items = [given].flat().flatMap((one) => (typeof one === "string" ? split(one) : one));
    return items.length > 0 ? items.map(item.read) : refuse(given, "a list with a value in it");
  }
  return { type: `${item.type} | (${item.type})[]`, placeholder: `${item.placeholder},…`, read };
}

export const SWITCH: Value<boolean> = {
  type: "boolean",
  read(given) {
    if (typeof given === "boolean") return given;
    return given === "true" || given === "false" ? given === "true" : refuse(given, "true or false");
  },
};

export const TEXT: Value<string> = {
  type: "string",
  placeholder: "text",
  read: (given) => (typeof given === "string" && given !== "" ? given : refuse(given, "a name")),
};

export const PATH: Value<string> = { ...TEXT, placeholder: "FILE" };

export const MODEL: Value<ModelOption> = {
  type: "string | Blob",
  placeholder: "ID",
  read(given) {
    if (typeof given === "string") return findChoice(given, [AUTO]) ?? given;
    return given instanceof Blob ? given : refuse(given, "a model's name, a path or a Blob");
  },
};

export const MODELS: Value<ModelOption[]> = listOf(MODEL, (text) => text.split(",").map((name) => name.trim()));

/** As fine as a model's name holds it. */
export const SCALE: Value<number> = {
  ...decimal(1, MAX_SCALE),
  read: (given) => Number(decimal(1, MAX_SCALE, parseScale).read(given).toFixed(4)),
};

export const HEIGHT: Value<number> = numeric({
  type: "number | string",
  expected: `an even number from 2 to ${MAX_FRAME_SIDE}`,
  accepts: (value) => value >= 2 && value <= MAX_FRAME_SIDE && value % 2 === 0,
  parse: parseHeight,
});

/** A height, or a rung's name as in `720p-1500k`. */
export const RUNG: Value<number | string> = {
  type: "number | string",
  placeholder: "540",
  read(given) {
    const name = textOf(given).trim().toLowerCase();
    return /^(\d+p-)?[\d.]+k(-\d+)?$/.test(name) && !/^\dk$/.test(name)
      ? name
      : whole(1, MAX_FRAME_SIDE, parseHeight).read(given);
  },
};

export const SECONDS: Value<number> = numeric({
  type: "number | string",
  placeholder: "time",
  expected: "a time from 0 on",
  accepts: (value) => value >= 0,
  parse: parseSeconds,
});

export const KEYINT: Value<number> = numeric({
  type: "number | string",
  placeholder: "seconds",
  expected: "a time above 0 and up to 3600 seconds",
  accepts: (value) => value > 0 && value <= 3600,
  parse: parseSeconds,
});

export const BYTES: Value<number> = numeric({
  type: "number | string",
  placeholder: "8MB",
  expected: "a size above 0",
  accepts: (value) => value > 0,
  parse: parseBytes,
});

export const BITRATE: Value<number> = {
  type: "number | string",
  placeholder: "800k",
  read: (given) => parseBitrate(String(numberOf(given, parseBitrate))),
};

export const BITRATES: Value<number[]> = listOf(BITRATE, parseBitrates);

/** SVT-AV1's presets may be given as numbers. */
export const PRESET: Value<(typeof ALL_PRESETS)[number]> = {
  ...choice(ALL_PRESETS),
  type: `${choice(ALL_PRESETS).type} | number`,
};

/** A search for a size or a quality sets these itself, and the tag states them. */
const RATE_PARAMS = ["qp", "crf", "bitrate", "tbr", "rc", "pass", "stats"];

export const ENCODER_PARAMS: Value<string> = {
  type: "string",
  placeholder: "a=1:b=2",
  read(given) {
    const params = parseParams(textOf(given));
    const [rate] = params.find(([name]) => RATE_PARAMS.includes(name)) ?? [];
    if (rate) throw new Error(`"${rate}" belongs to the rate control, which has options of its own`);
    return formatParams(params) || refuse(given, "a list of parameters, as in me=umh:merange=64");
  },
};

export const AUDIO: Value<AudioChoice> = {
  type: "number | string",
  placeholder: "copy|none|64k",
  read(given) {
    const text = textOf(given);
    const audio = /^\s*[\d.]/.test(text) ? parseBitrate(text) : findChoice(text, ["copy", "none"] as const);
    const isValid = typeof audio === "number" ? audio >= 8000 && audio <= 512_000 : audio !== undefined;
    return audio && isValid ? audio : refuse(given, "copy, none, or a bitrate from 8k to 512k");
  },
};

export const FRAME_RANGE: Value<[first: number, last: number]> = {
  type: "[first: number, last: number] | string",
  placeholder: "FIRST-LAST",
  read(given) {
    const text = [given].flat().join("-");
    const [first, last] = /^\s*(\d+)\s*(?:[-–]|\.\.)\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [];
    return first <= last ? [first, last] : refuse(text, "a first and a last frame, counted from 0, as in 30-59");
  },
};

const FRAME_COUNT = numeric({ expected: "a whole number of frames", accepts: Number.isInteger });

/** Null is for one that is to be found. */
export const OFFSET: Value<number | null> = {
  type: "number | null",
  placeholder: "N",
  read: (given) => (given === null || findChoice(textOf(given), [AUTO]) ? null : FRAME_COUNT.read(given)),
};

export const SIGNAL: Value<AbortSignal> = {
  type: "AbortSignal",
  read: (given) => (given instanceof AbortSignal ? given : refuse(given, "an AbortSignal")),
};

type ProgressListener = (progress: Progress) => void;

export const PROGRESS_LISTENER: Value<ProgressListener> = {
  type: "(progress: Progress) => void",
  read: (given) => (typeof given === "function" ? (given as ProgressListener) : refuse(given, "a function")),
};
