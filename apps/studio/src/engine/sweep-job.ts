import { Sweep } from "@rescale/analysis/measure";
import type { Effort } from "@rescale/analysis/plan";
import type { Metric, Report } from "@rescale/analysis/report";
import { describeMethod } from "@rescale/analysis/text";
import type { Model } from "@rescale/core/model";
import { type Clip, excerpt } from "@rescale/core/video";
import type { Measured } from "./html-report.ts";
import type { Task } from "./job.ts";
import type { Curves, SweepRequest } from "./protocol.ts";
import type { TimeEstimator } from "./time-estimator.ts";

/** The rate–distortion curves of a range of the clip, with a task for each point. */
export class SweepJob {
  readonly #sweep: Sweep;
  /** Those that measured its points, whichever runs now. */
  readonly #backends = new Map<string, string>();

  constructor(
    clip: Clip,
    readonly models: Model[],
    readonly request: SweepRequest,
    private readonly estimator: TimeEstimator,
    private readonly effort?: Effort,
  ) {
    const { encodings, vmaf } = request;
    this.#sweep = new Sweep(excerpt(clip, request.range), {
      models,
      encodings,
      effort,
      extend: true,
      vmaf,
      keepsWorst: true,
    });
  }

  nextTask(): Task | undefined {
    const [method] = this.#sweep.pending();
    if (!method) return undefined;
    return {
      progress: { task: describeMethod(method), done: 0, total: this.request.range.count },
      run: async (context) => {
        const started = performance.now();
        // A point that was stopped early would bend its curve.
        const unwatched = { ...context, watch: undefined };
        await this.#sweep.measureNext(unwatched);
        this.#backends.set(context.backend.name, context.backend.device);
        this.estimator.learn(method, this.#sweep.clip.video, (performance.now() - started) / 1000);
      },
    };
  }

  curves(backend: string): Curves {
    const pending = this.#sweep.pending();
    return {
      range: this.request.range,
      ...this.#sweep.overview(),
      pointsLeft: pending.length,
      secondsLeft: pending.reduce(
        (sum, method) => sum + this.estimator.seconds(method, this.#sweep.clip.video, backend),
        0,
      ),
    };
  }

  measured(_running: Report["backend"], metric?: Metric): Measured {
    const backend = { name: [...this.#backends.keys()].join(", "), device: [...this.#backends.values()].join("; ") };
    const report = this.#sweep.report(backend, metric);
    const measurements = this.#sweep.measurements();
    return { report, measurements, models: this.models, encodings: this.request.encodings, effort: this.effort };
  }
}
