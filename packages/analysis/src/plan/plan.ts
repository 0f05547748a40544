// The planner: a clip, a target and an audience in; a method, its file and its reason out.

import type { LossyEncoding } from "@rescale/core/media";
import type { Model, ModelInfo } from "@rescale/core/model";
import type { Attempt, SourceVideo } from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import type { Adaptation, FitContext } from "../adapt/fine-tuning.ts";
import { describeAdaptation } from "../text/labels.ts";
import { chooseBest } from "./choose.ts";
import { copyIfItFits } from "./copy.ts";
import type { Encoded } from "./encode.ts";
import { rank } from "./rank.ts";
import { reasonFor, type Savings, savingsOf } from "./reason.ts";
import type { PlanRequest } from "./request.ts";
import { type Terms, termsOf } from "./targets.ts";

export interface PlannedMethod {
  model: ModelInfo;
  encoding: LossyEncoding;
  adaptation?: Adaptation;
}

/** Plain data. Its `bytes` are those that the target counts: the whole file's for a size, and otherwise the video's. */
export interface Plan<File> extends Attempt<File>, Savings {
  /** Absent if the source's own stream was copied. */
  method?: PlannedMethod;
  /** Of the whole clip, as the audience sees it. Like the savings and the slope, it is set only if the model was chosen. */
  score?: number;
  /** What the best plain encode's score gains when its bytes double. Absent where the samples did not show that. */
  slope?: number;
  /** What was saved and how, in a few sentences. */
  reason: string;
}

async function encodeNamed<File extends MediaFile>(
  source: SourceVideo,
  model: Model,
  request: PlanRequest,
  terms: Terms<File>,
  context: FitContext<File>,
): Promise<Encoded<File>> {
  if (!request.choosesSettings) return await terms.encode({ model, settings: request.settings }, context);
  const { plain } = await rank(source.clip, { ...request, scale: model.info.scale }, terms.aim, context);
  return await terms.encode({ model, settings: plain.settings, level: plain.level }, context);
}

/** Writes the file that serves the audience best at the target. A size or a VMAF that cannot be met is refused. */
export async function plan<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  given: FitContext<File>,
): Promise<Plan<File>> {
  const copy = await copyIfItFits(source.clip, request, given);
  if (copy) return copy;

  const terms = await termsOf(source, request, given);
  const context = { ...given, effort: request.effort, audio: terms.audio ?? given.audio };
  async function planOf(result: Encoded<File>, why: string | undefined): Promise<Plan<File>> {
    const { file, bytes, model, encoding, adaptation } = result;
    const method = { model: model.info, encoding, adaptation: model.info.settings.adapt ? adaptation : undefined };
    return { file, bytes, method, reason: [why, await terms.accept(result)].filter(Boolean).join(" ") };
  }
  if (request.model) {
    const result = await encodeNamed(source, request.model, request, terms, context);
    return await planOf(result, result.adaptation && describeAdaptation(result.adaptation));
  }
  const outcome = await chooseBest(source, request, terms, context);
  const { winner, slope } = outcome;
  const savings = savingsOf(outcome);
  const written = await planOf(winner.encoded, reasonFor(outcome, savings));
  return { ...written, ...savings, score: winner.score, slope: slope || undefined };
}
