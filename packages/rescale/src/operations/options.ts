// Checks the options of a call. Messages name an option by its flag, since the CLI prints them as they are.

import { METRIC_IDS, METRICS } from "@rescale/analysis/report";
import {
  atQp,
  CHROMA_FORMATS,
  CODECS,
  type CodecName,
  DEFAULT_ENCODER_SETTINGS,
  type Encoding,
  LOSSLESS,
  MAX_QP,
  PRESETS,
} from "@rescale/core/media";
import { MAX_BLUR, MAX_SCALE, MAX_SEED } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type { Span } from "@rescale/core/video";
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
const qp = between(0, MAX_QP).int();

const frames = z.unknown().transform((value, context): Span => {
  const [first, last] = /^(\d+)-(\d+)$/.exec([value].flat().join("-"))?.slice(1).map(Number) ?? [];
  if (first <= last) return { start: first, count: last - first + 1 };
  context.addIssue("expected the first and the last frame, counted from 0, as in 30-59");
  return z.NEVER;
});

const common = {
  // Each platform knows its own backends.
  backend: z.custom<Api.CommonOptions["backend"]>((value) => typeof value === "string"),
  scale: between(1, MAX_SCALE).int(),
  blur: between(0, MAX_BLUR),
  force: z.boolean(),
  signal: z.instanceof(AbortSignal),
  onProgress: z.custom<Api.CommonOptions["onProgress"]>((value) => typeof value === "function", "expected a function"),
};

const writing = { ...common, keepLocation: z.boolean() };

const encoder = { codec: z.enum(CODECS), preset: z.enum(PRESETS), chroma: z.enum(CHROMA_FORMATS) };

export const shrinkOptions = z
  .strictObject({ ...writing, ...encoder, model, qp, size: z.union([z.number().positive(), z.string()]) })
  .partial();

export const restoreOptions = z.strictObject({ ...writing, model, seed, ignoreDamage: z.boolean() }).partial();

export const evaluateOptions = z
  .strictObject({
    ...{ ...common, ...encoder, model: oneOrMore(model), qp: oneOrMore(qp), frames, seed },
    ...{ metric: z.enum([...METRIC_OPTIONS.keys()]), csv: z.string(), svg: z.string() },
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

/** Lower case, and without the dot. */
export function extensionOf(output: unknown): string {
  if (typeof output !== "string") throw new RescaleError("invalid-option", "the output must be a path or a file name");
  return /\.([^./\\]+)$/.exec(output)?.[1].toLowerCase() ?? "";
}

type EncodingOptions = Api.EncoderOptions & { qp?: number | number[] };

export function asksForLossy({ qp, preset, chroma }: EncodingOptions): boolean {
  return (qp ?? preset ?? chroma) !== undefined;
}

/** One encoding for each QP. */
export function encodingsFor(codec: CodecName, options: EncodingOptions, defaultQps: number[]): Encoding[] {
  if (codec === "lossless") {
    if (!asksForLossy(options)) return [LOSSLESS];
    throw new RescaleError("invalid-option", "--qp, --preset and --chroma are for hevc and h264, not lossless");
  }
  const { preset = DEFAULT_ENCODER_SETTINGS.preset, chroma = DEFAULT_ENCODER_SETTINGS.chroma } = options;
  return [...new Set([options.qp ?? defaultQps].flat())].map((qp) => atQp({ codec, preset, chroma }, qp));
}
