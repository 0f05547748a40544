import type { Metric, Report } from "@rescale/analysis/report";
import type { Model } from "@rescale/core/model";
import type { MediaContext, Progress, RestoredVideo } from "@rescale/core/pipeline";
import { resampler, type Size, type Span } from "@rescale/core/video";
import type { CachedFrame } from "./frame-cache.ts";
import type { Measured } from "./html-report.ts";
import type { Processed, Results, Track } from "./protocol.ts";

/** A piece of work small enough that the playhead is soon heard again. */
export interface Task {
  progress: Progress;
  /** What it should take by the estimator's first guess, if it runs no network. */
  guess?: number;
  run(context: MediaContext<Blob>): Promise<unknown>;
}

/** All that is to be done for one clip with one setting. */
export interface Job extends AsyncDisposable {
  /** Those that a backend must be able to run. */
  models: Model[];
  /** Of the full-size frames. */
  size: Size;
  /** The most urgent work, which is for the frames at the playhead. Undefined when nothing is left. */
  nextTask(playhead: number): Task | undefined;
  /** Those that cost work are made only if `tracks` names them. */
  pictures(frame: number, tracks?: Track[]): Promise<{ frames: Partial<Record<Track, CachedFrame>>; preview: boolean }>;
  results(): Results;
  secondsLeft?(backend: string): number;
  /** The next job with these settings goes on from the weights at which the user stopped this one. */
  learnOn?(): void;
  smallVideo(context: MediaContext<Blob>): Promise<Blob>;
  restored(context: MediaContext<Blob>): Promise<RestoredVideo>;
  /** All the work at once and in order, with no pictures for the viewer. */
  process(context: MediaContext<Blob>): Promise<Processed>;
  measured?(backend: Report["backend"], metric?: Metric): Measured;
}

/** The span under the playhead first, then onwards to the end, and last those before it. */
export function fromPlayhead(spans: Span[], playhead: number): Span[] {
  const index = Math.max(
    0,
    spans.findLastIndex(({ start }) => start <= playhead),
  );
  return [...spans.slice(index), ...spans.slice(0, index)];
}

export function flagFrames(spans: Span[], done: (span: Span) => boolean): boolean[] {
  return spans.flatMap((span) => Array<boolean>(span.count).fill(done(span)));
}

export function progressOver(task: string, spans: Span[], done: (span: Span) => boolean): Progress {
  const progress = { task, done: 0, total: 0 };
  for (const span of spans) {
    progress.total += span.count;
    if (done(span)) progress.done += span.count;
  }
  return progress;
}

/** As an ordinary player enlarges it. */
export function enlargedAsPlayed(small: CachedFrame, { width, height }: Size): CachedFrame {
  const data = resampler(small, { width, height }, "bicubic")(small.data);
  return { ...small, width, height, data, id: small.id && `${small.id}/played` };
}
