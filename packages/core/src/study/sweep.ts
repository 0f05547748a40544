import type { CodecSettings } from "../codec.ts";
import type { Model } from "../model/model.ts";
import { baselinesFor, evaluate } from "../pipeline/evaluate.ts";
import type { Context, Method } from "../pipeline/stages.ts";
import { type Measurement, type Point, pointOf } from "../report/result.ts";
import { MAX_QP, qpOf } from "../settings.ts";
import type { Clip } from "../video/clip.ts";

const EXTRA_QP_STEP = 5;

export interface SweepPlan {
  models: Model[];
  /** They differ in their QP alone. */
  settings: CodecSettings[];
  /** Takes the full-size curves on to coarser QPs, until they reach the bitrates of the scaled ones. */
  extend: boolean;
}

/** Measures models and their baselines at several settings, a point at a time, so that it can stop and go on. */
export class Sweep {
  readonly models: Model[];
  /** One for all curves, so that they are scored on the same pixels. */
  readonly #border: number;
  readonly #measured: { method: Method; measurement: Measurement; point: Point }[] = [];

  constructor(
    readonly clip: Clip,
    private readonly plan: SweepPlan,
  ) {
    const all = [...plan.models, ...plan.models.flatMap((model) => baselinesFor(model, plan.settings[0]))];
    const keyOf = ({ info }: Model): string => [info.id, info.hash, info.spatialFactor].join();
    this.models = [...new Map(all.map((model) => [keyOf(model), model])).values()];
    this.#border = Math.max(...plan.models.map(({ info }) => info.spatialFactor));
  }

  /** What is known to be left, in the order in which all curves grow together. */
  pending(): Method[] {
    const planned = this.plan.settings.flatMap((settings) => this.models.map((model) => ({ model, settings })));
    const left = planned.slice(this.#measured.length);
    return left.length > 0 || !this.plan.extend ? left : this.#extensions();
  }

  async measureNext(context: Context): Promise<void> {
    const [method] = this.pending();
    const measurement = await evaluate(this.clip, method, this.#border, context);
    this.#measured.push({ method, measurement, point: pointOf(measurement, this.clip.video) });
  }

  measurements(): Measurement[] {
    return this.models.flatMap((model) => this.#curveOf(model).map(({ measurement }) => measurement));
  }

  points(): Point[] {
    return this.models.flatMap((model) => this.#curveOf(model).map(({ point }) => point));
  }

  #curveOf(model: Model) {
    return this.#measured.filter(({ method }) => method.model === model);
  }

  #extensions(): Method[] {
    const isReduced = ({ info }: Model): boolean => info.spatialFactor * info.temporalFactor > 1;
    if (!this.plan.models.some(isReduced)) return [];
    const fewestBytes = Math.min(
      ...this.#measured.flatMap(({ method, point }) => (isReduced(method.model) ? point.bytes : [])),
    );
    return this.models.flatMap((model) => {
      const points = this.#curveOf(model).map(({ point }) => point);
      const qp = Math.max(...points.map(({ codec }) => qpOf(codec) ?? MAX_QP));
      if (isReduced(model) || qp >= MAX_QP || points.some(({ bytes }) => bytes <= fewestBytes)) return [];
      return { model, settings: { ...points[0].codec, qp: Math.min(MAX_QP, qp + EXTRA_QP_STEP) } };
    });
  }
}
