// The planner: a clip, a target and an audience in; a method, its file and its reason out.

import type { LossyEncoding } from "@rescale/core/media";
import type { ModelInfo } from "@rescale/core/model";
import type { Attempt, SourceVideo } from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import type { Adaptation } from "../adapt/fine-tuning.ts";
import { describeAdaptation } from "../text/labels.ts";
import { chooseBest } from "./choose.ts";
import { copyIfItFits } from "./copy.ts";
import { type Encoded, encodeWithin, type PlanContext } from "./encode.ts";
import type { PlanRequest } from "./request.ts";
import { termsOf } from "./targets.ts";

export interface PlannedMethod {
  model: ModelInfo;
  encoding: LossyEncoding;
  adaptation?: Adaptation;
}

/** Plain data. Its `bytes` are those that the target counts: the whole file's for a size, and otherwise the video's. */
export interface Plan<File> extends Attempt<File> {
  /** Absent if the source's own stream was copied. */
  method?: PlannedMethod;
  /** What was chosen and why, in a few sentences. */
  reason: string;
}

/** Writes the file that looks best to the audience at the target. A size that cannot be met is refused. */
export async function plan<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  given: PlanContext<File>,
): Promise<Plan<File>> {
  const copy = await copyIfItFits(source.clip, request, given);
  if (copy) return copy;

  const terms = await termsOf(source, request, given);
  const context = { ...given, audio: terms.audio ?? given.audio };
  const result: Encoded<File> & { why?: string } = request.model
    ? (terms.baseline ?? (await encodeWithin(source, { model: request.model }, terms.budget, context)))
    : await chooseBest(source, request, terms, context);
  const { file, bytes, model, encoding, adaptation, why } = result;
  const sentences = [terms.preface, why, adaptation && describeAdaptation(adaptation), await terms.accept?.(result)];
  return {
    file,
    bytes,
    method: { model: model.info, encoding, adaptation },
    reason: sentences.filter(Boolean).join(" "),
  };
}
