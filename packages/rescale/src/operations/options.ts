// Checks the options of a call. Messages name an option by its flag, since the CLI prints them as they are.

import { GOAL_METRICS, GOALS } from "@rescale/analysis/fit";
import { METRIC_IDS, METRICS } from "@rescale/analysis/report";
import { parseBitrate } from "@rescale/analysis/text";
import { ALL_PRESETS, CHROMA_FORMATS, CODECS, MAX_AV1_LEVEL, TUNES } from "@rescale/core/media";
import { MAX_BLUR, MAX_SCALE, MAX_SEED } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { MAX_FRAME_SIDE, type Span } from "@rescale/core/video";
import { z } from "zod";
import type * as Api from "../../index.d.ts";

export const METRIC_OPTIONS = new Map(METRIC_IDS.map((id) => [METRICS[id].name.toLowerCase(), id]));

function between(min: number, max: number): z.ZodNumber {
  const error = `expected a number from ${min} to ${max}`;
  return z.number({ error }).min(min, { error }).max(max, { error });
}

const oneOrMore = <T>(item: z.ZodType<T>) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).min(1));

const model = z.union([z.string(), z.instanceof(Blob)], { error: "expected a model's name, a path or a Blob" });
const seed = between(0, MAX_SEED).int();
const qp = between(0, MAX_AV1_LEVEL).int();
const crf = between(0, MAX_AV1_LEVEL);
const bitrate = z.union([z.number(), z.string()]).transform((value) => parseBitrate(String(value)));
/** As fine as a model's name holds it. */
const scale = between(1, MAX_SCALE).transform((value) => Number(value.toFixed(4)));
const height = between(2, MAX_FRAME_SIDE).multipleOf(2, { error: "expected an even number" });
const seconds = z.number({ error: "expected seconds" }).nonnegative({ error: "expected seconds, from 0 on" });

const audio = z.unknown().transform((value, context) => {
  if (value === "copy" || value === "none") return value;
  const bits = /^[\d.]/.test(String(value)) ? parseBitrate(String(value)) : 0;
  if (bits >= 8000 && bits <= 512_000) return bits;
  context.addIssue("expected copy, none, or a bitrate from 8k to 512k");
  return z.NEVER;
});

const frames = z.unknown().transform((value, context): Span => {
  const [first, last] = /^(\d+)-(\d+)$/.exec([value].flat().join("-"))?.slice(1).map(Number) ?? [];
  if (first <= last) return { start: first, count: last - first + 1 };
  context.addIssue("expected the first and the last frame, counted from 0, as in 30-59");
  return z.NEVER;
});

const common = {
  // Each platform knows its own backends.
  backend: z.custom<Api.CommonOptions["backend"]>((value) => typeof value === "string"),
  blur: between(0, MAX_BLUR),
  force: z.boolean(),
  signal: z.instanceof(AbortSignal),
  onProgress: z.custom<Api.CommonOptions["onProgress"]>((value) => typeof value === "function", "expected a function"),
};

const encoder = {
  codec: z.enum(CODECS),
  preset: z.preprocess(String, z.enum(ALL_PRESETS)),
  chroma: z.enum(CHROMA_FORMATS),
  tune: z.enum(TUNES),
};

const writing = { ...common, ...encoder, model, scale, height, qp, crf, bitrate, audio, keepLocation: z.boolean() };

export const GOAL_METRIC_OPTIONS = new Map(
  [...METRIC_OPTIONS].flatMap(([name, metric]) =>
    GOAL_METRICS.filter((goal) => goal === metric).map((goal) => [name, goal] as const),
  ),
);

export const shrinkOptions = z
  .strictObject({
    ...writing,
    size: z.union([z.number().positive(), z.string()]),
    for: z.enum(GOALS),
    metric: z.enum([...GOAL_METRIC_OPTIONS.keys()]),
    adapt: z.boolean(),
    start: seconds,
    end: seconds,
  })
  .partial();

export const restoreOptions = z.strictObject({ ...writing, seed, ignoreDamage: z.boolean() }).partial();

const scoring = {
  metric: z.enum([...METRIC_OPTIONS.keys()]),
  temporal: z.boolean(),
  csv: z.string(),
  html: z.string(),
};

export const compareOptions = z
  .strictObject({
    ...common,
    ...scoring,
    offset: oneOrMore(z.int({ error: "expected a whole number of frames" }).nullable()),
  })
  .omit({ blur: true })
  .partial();

export const evaluateOptions = z
  .strictObject({
    ...{
      ...common,
      ...encoder,
      model: oneOrMore(model),
      scale: oneOrMore(scale),
      height: oneOrMore(height),
      frames,
      seed,
      adapt: z.boolean(),
    },
    ...{ qp: oneOrMore(qp), crf: oneOrMore(crf), bitrate: oneOrMore(bitrate) },
    ...{ ...scoring, svg: z.string(), table: z.string(), equalBytes: z.boolean() },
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
