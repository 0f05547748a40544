// The public library. Each call has a session of its own, so nothing stays running after it.

import { firstError, messageOf, RescaleError } from "@rescale/core/support";
import { platform } from "#platform";
import type * as Api from "../index.d.ts";
import { compareFiles } from "./operations/compare.ts";
import { planEvaluate } from "./operations/evaluate.ts";
import { describeModels } from "./operations/list-models.ts";
import { planRestore } from "./operations/restore.ts";
import { Session } from "./operations/session.ts";
import { planShrink } from "./operations/shrink.ts";

export { RescaleError };

async function inSession<T>(signal: AbortSignal | undefined, work: (session: Session) => Promise<T>): Promise<T> {
  try {
    await using session = new Session(platform());
    return await work(session);
  } catch (thrown) {
    if (signal?.aborted) throw signal.reason;
    const error = firstError(thrown);
    if (!(error instanceof RescaleError)) throw new RescaleError("internal", messageOf(error), { cause: error });
    error.code satisfies Api.ErrorCode;
    throw error;
  }
}

export function shrink(input: Api.Input, output: string, options?: Api.ShrinkOptions): Promise<Api.ShrinkResult> {
  return inSession(options?.signal, async (session) => (await planShrink(session, output, options))(input, output));
}

export function restore(input: Api.Input, output: string, options?: Api.RestoreOptions): Promise<Api.RestoreResult> {
  return inSession(options?.signal, async (session) => (await planRestore(session, output, options))(input, output));
}

export function evaluate(input: Api.Input, options?: Api.EvaluateOptions): Promise<Api.Report> {
  return inSession(options?.signal, async (session) => {
    const { measure, writeFiles } = await planEvaluate(session, [input], options);
    const report = await measure(input);
    await writeFiles([report]);
    return report;
  });
}

export function compare(source: Api.Input, files: Api.Input[], options?: Api.CompareOptions): Promise<Api.FileReport> {
  return inSession(options?.signal, (session) => compareFiles(session, source, files, options));
}

export const listModels: typeof Api.listModels = (options) =>
  inSession(undefined, (session) => describeModels(session, options));
