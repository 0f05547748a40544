import { atRate, type Encoding, isLossy, lossyEncoderOf } from "@rescale/core/media";
import {
  BICUBIC_LANCZOS,
  chainOf,
  exactNameOf,
  FULL_SIZE,
  hasWeights,
  identityOf,
  type Model,
} from "@rescale/core/model";
import { concerning, type MediaContext, type Method, SourceVideo } from "@rescale/core/pipeline";
import { type Clip, isFilter, type MediaFile } from "@rescale/core/video";
import { borderFor, lineUp } from "../baselines/baselines.ts";
import type { Effort } from "../plan/effort.ts";
import type { Metric } from "../report/metrics.ts";
import { buildReport, type Overview, overviewOf, type Report } from "../report/report.ts";
import { type Measurement, rateOf } from "../report/result.ts";
import { describeMethod, labelWithScale } from "../text/labels.ts";
import type { ScoringOptions } from "./comparison.ts";
import { type Aim, aimOf, baselinesToMatch, measureMatch } from "./equal-bytes.ts";
import { measureNeighbour, neighbouring } from "./neighbour.ts";
import { RoundTrip } from "./round-trip.ts";

export const DEFAULT_QPS = [22, 27, 32, 37];

export interface SweepPlan extends Omit<ScoringOptions, "border"> {
  models: Model[];
  /** Beside the models' own. */
  baselines?: Model[];
  /** How long a model that adapts may learn. */
  effort?: Effort;
  /** They differ in their rate control alone. */
  encodings: Encoding[];
  /** Takes the full-size curves on to coarser levels, until they reach the bitrates of the scaled ones. */
  extend: boolean;
  /** Encodes the baselines to the first model's bytes, in place of its level. */
  equalBytes?: boolean;
}

/** A filter at the clip's own size changes nothing, so it is the plain encode and no curve of its own. */
function asRung(model: Model): Model {
  const { id, scale, settings, after } = model.info;
  return isFilter(id) && scale === 1 && !settings.blur && !after ? FULL_SIZE : model;
}

/** Measures models and their baselines at several settings, a point at a time, so that it can stop and go on. */
export class Sweep {
  readonly models: Model[];
  /** Those that are no mere baselines. */
  readonly #asked: Model[];
  /** Those that get the first model's bytes. */
  readonly #matched: Model[];
  readonly #border: number;
  readonly #measured: { method: Method; measurement: Measurement; bytes: number }[] = [];
  /** Each new point may change which frames the others count. */
  #overview?: Overview;
  /** By encoding: the first model's result, whose bytes the baselines are to meet. */
  readonly #aims = new Map<Encoding, Aim<MediaFile>>();

  constructor(
    readonly clip: Clip,
    private readonly plan: SweepPlan,
  ) {
    const [encoding] = plan.encodings;
    const { models, baselines } = lineUp(plan.models, encoding);
    this.#asked = models.map(asRung);
    const matched = plan.equalBytes ? baselinesToMatch(models[0], encoding) : [];
    const all = [...this.#asked, ...baselines, ...(plan.baselines ?? []), ...matched];
    this.models = [
      ...new Map(all.map((model) => [exactNameOf(model.info) + identityOf(chainOf(model.info)), model])).values(),
    ];
    const others = plan.equalBytes && isLossy(encoding) ? this.models : matched;
    // Lanczos in an upscaler's place keeps that upscaler's small video.
    this.#matched = others.filter((model) => !this.#asked.includes(model) && model.info.id !== BICUBIC_LANCZOS);
    this.#border = borderFor(plan.models);
  }

  /** What is known to be left, in the order in which all curves grow together. */
  pending(): Method[] {
    const planned = this.plan.encodings.flatMap((encoding) => this.models.map((model) => ({ ...model, encoding })));
    const left = planned.slice(this.#measured.length);
    return left.length > 0 || !this.plan.extend ? left : this.#extensions();
  }

  async measureNext(context: MediaContext): Promise<void> {
    const [method] = this.pending();
    const options = { ...this.plan, border: this.#border };
    const aim = this.#aims.get(method.encoding);
    await using source = new SourceVideo(this.clip);
    await using roundTrip = new RoundTrip(source, method, options);
    const measurement = await (aim && this.#matched.some(({ info }) => info === method.info)
      ? measureMatch(
          source,
          method,
          aim,
          options,
          concerning(`${labelWithScale(method.info)}, at equal bytes`, context),
        )
      : roundTrip.run(concerning(describeMethod(method), context)));
    if (!aim && this.#matched.length > 0) this.#aims.set(method.encoding, aimOf(measurement, roundTrip.file));
    const { bytes } = rateOf(measurement.packets, this.clip.video);
    const [first] = this.#measured;
    const { encoding } = measurement;
    // Without curves, a network's saving needs a second point of each plain method, which is put near its bytes.
    const isBaseline = first && hasWeights(first.method.info) && !hasWeights(method.info);
    if (isBaseline && this.plan.encodings.length === 1 && isLossy(encoding)) {
      const beside = { ...method, encoding: neighbouring(encoding, Math.log2(first.bytes / bytes)) };
      const own = concerning(describeMethod(beside), context);
      measurement.neighbour ??= await measureNeighbour(source, { method: beside }, options, own);
    }
    this.#overview = undefined;
    this.#measured.push({ method, measurement, bytes });
  }

  measurements(): Measurement[] {
    return this.models.flatMap((model) => this.#curveOf(model).map(({ measurement }) => measurement));
  }

  overview(): Overview {
    this.#overview ??= overviewOf(this.clip, this.measurements(), this.pending().length);
    return this.#overview;
  }

  report(backend: Report["backend"], metric?: Metric): Report {
    return buildReport(this.clip, backend, this.measurements(), { metric, pointsLeft: this.pending().length });
  }

  #curveOf(model: Model) {
    return this.#measured.filter(({ method }) => method.info === model.info);
  }

  #extensions(): Method[] {
    const isReduced = ({ info }: Model): boolean => info.scale * info.temporalFactor > 1;
    if (!this.plan.models.some(isReduced)) return [];
    const fewestBytes = Math.min(...this.#measured.flatMap(({ method, bytes }) => (isReduced(method) ? bytes : [])));
    return this.models.flatMap((model) => {
      const curve = this.#curveOf(model);
      const encodings = curve.map(({ method }) => method.encoding).filter(isLossy);
      const coarsest = encodings.toSorted((a, b) => a.rate.value - b.rate.value).at(-1);
      if (isReduced(model) || !coarsest || coarsest.rate.mode === "bitrate") return [];
      const { mode, value } = coarsest.rate;
      const { maxLevel, levelsPerHalving } = lossyEncoderOf(coarsest);
      if (value >= maxLevel || curve.some(({ bytes }) => bytes <= fewestBytes)) return [];
      return { ...model, encoding: atRate(coarsest, mode, Math.min(maxLevel, value + levelsPerHalving)) };
    });
  }
}
