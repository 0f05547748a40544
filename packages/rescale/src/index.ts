// The public library. All of it is permanent, so add little. Each call has a session of its own, so nothing stays running.

import { explain, firstError, libraryName, RescaleError } from "@rescale/core/support";
import { platform } from "#platform";
import { adaptFile, adaptPlaylist } from "./operations/adapt.ts";
import { compareFiles } from "./operations/compare.ts";
import { planEvaluate } from "./operations/evaluate.ts";
import { makeLadder } from "./operations/ladder.ts";
import { describeModels } from "./operations/list-models.ts";
import { planRestore } from "./operations/restore.ts";
import { Session } from "./operations/session.ts";
import { planShrink } from "./operations/shrink.ts";
import type { ListOptions } from "./options.ts";
import type {
  AdaptLadderResult,
  AdaptOptions,
  AdaptResult,
  CompareOptions,
  EvaluateOptions,
  FileReport,
  Input,
  LadderOptions,
  LadderResult,
  ModelDescription,
  Report,
  RestoreOptions,
  RestoreResult,
  ShrinkOptions,
  ShrinkResult,
} from "./types.ts";

export type * from "./types.ts";
export { RescaleError };

async function inSession<T>(signal: AbortSignal | undefined, work: (session: Session) => Promise<T>): Promise<T> {
  try {
    await using session = new Session(platform());
    return await work(session);
  } catch (thrown) {
    if (signal?.aborted) throw signal.reason;
    const error = firstError(thrown);
    const message = explain(error, libraryName);
    if (!(error instanceof RescaleError)) throw new RescaleError("internal", message, { cause: error });
    throw message === error.message ? error : new RescaleError(error.code, message);
  }
}

/** Writes the small video. `output` ends in `.mp4` or `.mkv`: a path in Node, and the file's name in a browser. */
export function shrink<In extends Input>(
  input: In,
  output: string,
  options?: ShrinkOptions,
): Promise<ShrinkResult<In>> {
  return inSession(options?.signal, async (session) => {
    const write = await planShrink(session, output, options);
    return (await write(input, output)) as ShrinkResult<In>;
  });
}

/** Restores a small video, or upscales any, to `.mp4`, lossless `.mkv` or `.y4m`; in Node also to a folder (`name/`) of PNGs. */
export function restore<In extends Input>(
  input: In,
  output: string,
  options?: RestoreOptions,
): Promise<RestoreResult<In>> {
  return inSession(options?.signal, async (session) => {
    const write = await planRestore(session, output, options);
    return (await write(input, output)) as RestoreResult<In>;
  });
}

/** Adds adapted weights to any encode of a source, and changes none of its packets. `output` ends in `.mp4` or `.mkv`. */
export function adapt<In extends Input>(
  source: In,
  encode: In,
  output: string,
  options?: AdaptOptions,
): Promise<AdaptResult<In>>;
/** Writes a sidecar with adapted weights beside the master playlist of any ladder of a source. Only in Node. */
export function adapt(source: string, playlist: string, options?: AdaptOptions): Promise<AdaptLadderResult>;
export function adapt(
  source: Input,
  encode: Input,
  output?: string | AdaptOptions,
  given?: AdaptOptions,
): Promise<AdaptResult | AdaptLadderResult> {
  if (typeof output === "string")
    return inSession(given?.signal, (session) => adaptFile(session, source, encode, output, given));
  const options = output ?? given;
  return inSession(options?.signal, (session) => adaptPlaylist(session, source, encode, options));
}

/** Makes a title into an HLS stream in `folder`, with adapted weights for each rung. It resumes. Only in Node. */
export function ladder(input: string, folder: string, options?: LadderOptions): Promise<LadderResult> {
  return inSession(options?.signal, (session) => makeLadder(session, input, folder, options));
}

/** Shrinks, encodes, restores and scores a clip, beside the baselines. */
export function evaluate(input: Input, options?: EvaluateOptions): Promise<Report> {
  return inSession(options?.signal, async (session) => {
    const { measure, writeFiles } = await planEvaluate(session, [input], options);
    const report = await measure(input);
    await writeFiles([report]);
    return report;
  });
}

/** Scores any encodes of a source against it. */
export function compare(source: Input, files: Input[], options?: CompareOptions): Promise<FileReport> {
  return inSession(options?.signal, (session) => compareFiles(session, source, files, options));
}

/** The newest version of each model, or with `all` every version. */
export function listModels(options?: ListOptions): Promise<ModelDescription[]> {
  return inSession(undefined, (session) => describeModels(session, options));
}
