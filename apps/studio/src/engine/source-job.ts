import type { Model } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { frameCount, type Size } from "@rescale/core/video";
import type { CachedSource } from "./cached-source.ts";
import type { Job } from "./job.ts";
import type { Results } from "./protocol.ts";

async function makesNoVideo(): Promise<never> {
  throw new RescaleError("invalid-option", "this job makes no such video: choose Try a model");
}

/** Shows the source and runs no model, so that all the time goes to a fit, or to the files that are compared with it. */
export class SourceJob implements Job {
  readonly models: Model[] = [];
  readonly smallVideo = makesNoVideo;
  readonly restored = makesNoVideo;
  readonly process = makesNoVideo;

  constructor(private readonly source: CachedSource) {}

  get size(): Size {
    return this.source.clip.video.format;
  }

  nextTask(): undefined {
    return undefined;
  }

  async pictures(frame: number): ReturnType<Job["pictures"]> {
    return { frames: { source: await this.source.picture(frame) }, preview: false };
  }

  results(): Results {
    const none = Array<boolean>(frameCount(this.source.clip.video.timing)).fill(false);
    return {
      span: { start: 0, count: none.length },
      small: this.size,
      temporalFactor: 1,
      series: [],
      shrunk: none,
      restored: none,
      complete: true,
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {}
}
