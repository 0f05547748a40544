// A long clip would take hours, so a model is first tried on a short stretch of it.

import type { Model } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { durationSeconds, frameCount, type Size, type Span, type VideoInfo } from "@rescale/core/video";
import type { CachedSource } from "./cached-source.ts";
import type { Job, Task } from "./job.ts";
import type { Results, Track } from "./protocol.ts";

/** The pixels are what two cores take through a verdict in about a minute. */
const SAMPLE = { seconds: 3, pixels: 42e6, step: 10 };
/** A clip that is no more than this many samples long is taken whole. */
const WORTH_SAMPLING = 1.5;

export function sampleAt({ format, timing }: VideoInfo, frame: number): Span | undefined {
  const total = frameCount(timing);
  const wanted = Math.min(
    (SAMPLE.seconds * total) / durationSeconds(timing),
    SAMPLE.pixels / format.width / format.height,
  );
  const count = SAMPLE.step * Math.max(1, Math.floor(wanted / SAMPLE.step));
  return total > WORTH_SAMPLING * count ? { start: Math.min(frame, total - count), count } : undefined;
}

async function needsWholeClip(): Promise<never> {
  throw new RescaleError("invalid-option", "a video is exported from the whole clip, and not from a sample");
}

/** The job on a sample, in its place on the whole clip's timeline. */
export class SampleJob implements Job {
  readonly models: Model[];
  readonly size: Size;
  readonly smallVideo = needsWholeClip;
  readonly restored = needsWholeClip;
  readonly process = needsWholeClip;
  readonly measured: Job["measured"];
  readonly secondsLeft: Job["secondsLeft"];
  readonly stopAdapting: Job["stopAdapting"];

  /** `whole` is never run. It tells how long that would take. */
  constructor(
    private readonly source: CachedSource,
    private readonly span: Span,
    private readonly job: Job,
    readonly whole: Job,
  ) {
    this.models = job.models;
    this.size = job.size;
    this.measured = job.measured?.bind(job);
    this.secondsLeft = job.secondsLeft?.bind(job);
    this.stopAdapting = job.stopAdapting?.bind(job);
  }

  nextTask(playhead: number): Task | undefined {
    return this.job.nextTask(this.#inside(playhead) ?? 0);
  }

  async pictures(frame: number, tracks?: Track[]): ReturnType<Job["pictures"]> {
    const inside = this.#inside(frame);
    if (inside !== undefined) return this.job.pictures(inside, tracks);
    return { frames: { source: await this.source.picture(frame) }, preview: false };
  }

  results(): Results {
    return { ...this.job.results(), span: this.span };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.job[Symbol.asyncDispose]();
  }

  #inside(frame: number): number | undefined {
    const inside = frame - this.span.start;
    return inside >= 0 && inside < this.span.count ? inside : undefined;
  }
}
