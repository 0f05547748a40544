// Checks the options of a call. Messages name an option by its flag, since the CLI prints them as they are.

import { GOAL_METRICS, GOALS, type GoalMetric } from "@rescale/analysis/fit";
import { METRIC_IDS, optionOf } from "@rescale/analysis/report";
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
import { ALL_PRESETS, CHROMA_FORMATS, CODECS, MAX_AV1_LEVEL, TUNES } from "@rescale/core/media";
import { MAX_BLUR, MAX_SCALE, MAX_SEED } from "@rescale/core/model";
import { messageOf, RescaleError } from "@rescale/core/support";
import { MAX_FRAME_SIDE, type Span } from "@rescale/core/video";
import { z } from "zod";
import type * as Api from "../../index.d.ts";

export const METRIC_OPTIONS = new Map(METRIC_IDS.map((id) => [optionOf(id), id]));

function between(min: number, max: number): z.ZodNumber {
  const error = `expected a number from ${min} to ${max}`;
  return z.number({ error }).min(min, { error }).max(max, { error });
}

/** Lets `parse` read a value that is given as text, and makes its refusal the option's fault. */
function typed<T>(parse: (text: string) => unknown, schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess((value, context) => {
    try {
      return typeof value === "string" ? parse(value) : value;
    } catch (error) {
      context.addIssue(messageOf(error));
      return z.NEVER;
    }
  }, schema);
}

const asText = (value: unknown): unknown => (typeof value === "number" ? String(value) : value);

function choice<const Choice extends string>(choices: readonly Choice[]): z.ZodType<Choice> {
  return z.preprocess(
    asText,
    typed((text) => parseChoice(text, choices), z.enum(choices)),
  );
}

/** One item, an array, or a text that `split` takes apart. */
function oneOrMore<T>(item: z.ZodType<T>, split: (text: string) => unknown[] = splitNumbers): z.ZodType<T[]> {
  const items = z.array(item).min(1, { error: "expected a value" });
  return typed(
    split,
    z.preprocess((value) => (Array.isArray(value) ? value : [value]), items),
  );
}

const model = typed(
  (text) => findChoice(text, ["auto"]) ?? text,
  z.union([z.string(), z.instanceof(Blob)], { error: "expected a model's name, a path or a Blob" }),
);
const seed = typed(parseNumber, between(0, MAX_SEED).int());
const qp = typed(parseNumber, between(0, MAX_AV1_LEVEL).int());
const crf = typed(parseNumber, between(0, MAX_AV1_LEVEL));
const bitrate = z.preprocess(asText, typed(parseBitrate, z.number()));
/** As fine as a model's name holds it. */
const scale = typed(parseScale, between(1, MAX_SCALE)).transform((value) => Number(value.toFixed(4)));
const height = typed(parseHeight, between(2, MAX_FRAME_SIDE).multipleOf(2, { error: "expected an even number" }));
const seconds = typed(
  parseSeconds,
  z.number({ error: "expected seconds" }).nonnegative({ error: "expected seconds, from 0 on" }),
);

const AUDIO_ERROR = { error: "expected copy, none, or a bitrate from 8k to 512k" };
const audio = typed(
  (text) => (/^\s*[\d.]/.test(text) ? parseBitrate(text) : findChoice(text, ["copy", "none"])),
  z.union(
    [z.enum(["copy", "none"]), z.number().min(8000, AUDIO_ERROR).max(512_000, AUDIO_ERROR).transform(Math.floor)],
    AUDIO_ERROR,
  ),
);

const frames = z.unknown().transform((value, context): Span => {
  const [first, last] =
    /^\s*(\d+)\s*(?:[-–]|\.\.)\s*(\d+)\s*$/.exec([value].flat().join("-"))?.slice(1).map(Number) ?? [];
  if (first <= last) return { start: first, count: last - first + 1 };
  context.addIssue("expected the first and the last frame, counted from 0, as in 30-59");
  return z.NEVER;
});

const common = {
  // Each platform knows its own backends.
  backend: typed((text) => text.toLowerCase(), z.string()),
  blur: typed(parseNumber, between(0, MAX_BLUR)),
  force: z.boolean(),
  ignoreDamage: z.boolean(),
  signal: z.instanceof(AbortSignal),
  onProgress: z.custom<Api.CommonOptions["onProgress"]>((value) => typeof value === "function", "expected a function"),
};

const encoder = {
  codec: choice(CODECS),
  preset: choice(ALL_PRESETS),
  chroma: choice(CHROMA_FORMATS),
  tune: choice(TUNES),
};

const writing = { ...common, ...encoder, model, scale, height, qp, crf, bitrate, audio, keepLocation: z.boolean() };

/** A lossy file is judged on its stored plane, by either name. */
export const GOAL_METRIC_OPTIONS = new Map<string, GoalMetric>([
  ...GOAL_METRICS.map((metric) => [optionOf(metric), metric] as const),
  [optionOf("psnrY"), "psnrPlaneY"],
]);

export const shrinkOptions = z
  .strictObject({
    ...writing,
    size: typed(parseBytes, z.number().positive()),
    for: choice(GOALS),
    metric: choice([...GOAL_METRIC_OPTIONS.keys()]),
    adapt: z.boolean(),
    start: seconds,
    end: seconds,
  })
  .partial();

export const restoreOptions = z.strictObject({ ...writing, seed }).partial();

const scoring = {
  metric: choice([...METRIC_OPTIONS.keys()]),
  temporal: z.boolean(),
  csv: z.string(),
  html: z.string(),
};

const offset = typed(
  (text) => (findChoice(text, ["auto"]) ? null : parseNumber(text)),
  z.int({ error: "expected a whole number of frames" }).nullable(),
);

export const compareOptions = z
  .strictObject({
    ...common,
    ...scoring,
    offset: oneOrMore(offset),
  })
  .omit({ blur: true })
  .partial();

export const evaluateOptions = z
  .strictObject({
    ...common,
    ...encoder,
    model: oneOrMore(model, (text) => [text]),
    scale: oneOrMore(scale),
    height: oneOrMore(height),
    frames,
    seed,
    adapt: z.boolean(),
    qp: oneOrMore(qp),
    crf: oneOrMore(crf),
    bitrate: oneOrMore(bitrate, parseBitrates),
    ...scoring,
    svg: z.string(),
    table: z.string(),
    equalBytes: z.boolean(),
  })
  .partial();

export const listOptions = z.strictObject({ all: z.boolean() }).partial();

export function checkOptions<T>(schema: z.ZodType<T>, options: unknown = {}): T {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue.code === "unrecognized_keys")
    throw new RescaleError("invalid-option", `there is no option "${issue.keys[0]}"`);
  const [name] = issue.path;
  throw new RescaleError(
    "invalid-option",
    `${name ? `--${String(name)} is` : "the options are"} invalid: ${issue.message}`,
  );
}

const UNMEASURED = ["csv", "svg", "html", "table", "force", "signal", "onProgress"];

/** The options that decide a report's figures. */
export function measuringOptions(options: object = {}): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => !UNMEASURED.includes(name) && value !== "auto"),
  );
}

/** Lower case, and without the dot. */
export function extensionOf(output: unknown): string {
  if (typeof output !== "string") throw new RescaleError("invalid-option", "the output must be a path or a file name");
  return /\.([^./\\]+)$/.exec(output)?.[1].toLowerCase() ?? "";
}
