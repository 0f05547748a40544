import {
  type BackendName,
  buildReport,
  type Clip,
  excerpt,
  type Model,
  nameWithScale,
  qpOf,
  type Report,
  Sweep,
} from "@rescale/core";
import type { Forecast } from "./forecast.ts";
import type { Task } from "./job.ts";
import type { Curves, SweepRequest } from "./protocol.ts";

/** The rate–distortion curves of a range of the clip, with a task for each point. */
export class SweepJob {
  readonly #sweep: Sweep;

  constructor(
    clip: Clip,
    models: Model[],
    readonly request: SweepRequest,
    private readonly forecast: Forecast,
  ) {
    const settings = request.qps.map((qp) => ({ ...request.encoder, qp }));
    this.#sweep = new Sweep(excerpt(clip, request.range), { models, settings, extend: true });
  }

  nextTask(): Task | undefined {
    const [method] = this.#sweep.pending();
    if (!method) return undefined;
    const name = `${nameWithScale(method.model.info)} at QP ${qpOf(method.settings)}`;
    return {
      progress: { task: name, done: 0, total: this.request.range.count },
      run: async (context) => {
        const started = performance.now();
        await this.#sweep.measureNext({
          ...context,
          onProgress: (progress) => context.onProgress({ ...progress, task: `${progress.task}: ${name}` }),
        });
        this.forecast.learn(method, this.#sweep.clip.video, (performance.now() - started) / 1000);
      },
    };
  }

  curves(backend: BackendName): Curves {
    const pending = this.#sweep.pending();
    return {
      range: this.request.range,
      points: this.#sweep.points(),
      pointsLeft: pending.length,
      secondsLeft: pending.reduce(
        (sum, method) => sum + this.forecast.seconds(method, this.#sweep.clip.video, backend),
        0,
      ),
    };
  }

  report(backend: Report["backend"]): Report {
    return buildReport(this.#sweep.clip, backend, this.#sweep.measurements());
  }
}
