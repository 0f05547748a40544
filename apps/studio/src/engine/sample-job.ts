// A long clip would take hours, so a model is first tried on a short stretch of it.

import type { Model } from "@rescale/core/model";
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

/** The job on a sample, in its place on the whole clip's timeline. */
export class SampleJob implements Job {
  readonly models: Model[];
  readonly size: Size;
  readonly smallVideo: Job["smallVideo"];
  readonly restored: Job["restored"];
  readonly process: Job["process"];
  readonly measured: Job["measured"];
  readonly secondsLeft: Job["secondsLeft"];
  readonly learnOn: Job["learnOn"];

  /** People delete their originals, so videos come from `whole`. It also tells how long all frames would take. */
  constructor(
    private readonly source: CachedSource,
    private readonly span: Span,
    private readonly job: Job,
    readonly whole: Job,
  ) {
    this.models = job.models;
    this.size = job.size;
    this.smallVideo = whole.smallVideo.bind(whole);
    this.restored = whole.restored.bind(whole);
    this.process = whole.process.bind(whole);
    this.measured = job.measured?.bind(job);
    this.secondsLeft = job.secondsLeft?.bind(job);
    this.learnOn = job.learnOn?.bind(job);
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
    for (const job of [this.job, this.whole]) await job[Symbol.asyncDispose]();
  }

  #inside(frame: number): number | undefined {
    const inside = frame - this.span.start;
    return inside >= 0 && inside < this.span.count ? inside : undefined;
  }
}
