// The names of the library's types. Each is permanent, whatever the source calls the type that it stands for.

import type { FileReport } from "@rescale/analysis/compare";
import type { Metric, Report } from "@rescale/analysis/report";
import type { ShrinkResult } from "./operations/results.ts";
import type { CompareOptions, EvaluateOptions, RestoreOptions, ShrinkOptions } from "./options.ts";

export type { FileReport } from "@rescale/analysis/compare";
export type { LadderReport } from "@rescale/analysis/ladder";
export type { Report } from "@rescale/analysis/report";
export type { EncodingFields as Encoding } from "@rescale/core/media";
export type { Progress } from "@rescale/core/pipeline";
export type { ErrorCode } from "@rescale/core/support";
export type { Damage } from "@rescale/core/video";
export type { ModelDescription } from "./operations/list-models.ts";
export type {
  AdaptLadderResult,
  AdaptResult,
  Input,
  LadderResult,
  RestoreResult,
  ShrinkResult,
  Written,
} from "./operations/results.ts";
export type {
  AdaptOptions,
  CompareOptions,
  EvaluateOptions,
  LadderOptions,
  RestoreOptions,
  ShrinkOptions,
} from "./options.ts";
export type { ModelOption } from "./request/values.ts";

export type WritingOptions = Pick<ShrinkOptions, keyof ShrinkOptions & keyof RestoreOptions>;
export type CommonOptions = Pick<
  ShrinkOptions,
  "backend" | "blur" | "force" | "ignoreDamage" | "signal" | "onProgress"
>;
export type EncoderOptions = Pick<
  ShrinkOptions,
  "codec" | "preset" | "tune" | "chroma" | "keyint" | "maxrate" | "encoderParams"
>;
export type ScoringOptions = Omit<
  Pick<EvaluateOptions, keyof EvaluateOptions & keyof CompareOptions>,
  keyof CommonOptions
>;
export type Preset = Extract<ShrinkOptions["preset"], string>;
export type Bitrate = NonNullable<ShrinkOptions["bitrate"]>;

export type Scores = Pick<Result, Metric>;
export type Planes = Result["psnrPlanes"];
/** A clip's scores. */
export type Quality = Scores & Pick<Result, "psnrPlanes" | "spread" | "pooled" | "temporal">;
export type Adaptation = NonNullable<ShrinkResult["adaptation"]>;
/** One model at one encoding. */
export type Result = Report["results"][number];
/** One file against the source. One of our own exports has two results. */
export type FileResult = FileReport["results"][number];
