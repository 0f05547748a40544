import { baselinesFor, borderFor } from "@rescale/analysis/baselines";
import { detailBands, hiddenPattern } from "@rescale/analysis/inspect";
import {
  aimOf,
  baselinesToMatch,
  encodingToMatch,
  measureMatch,
  measureMethod,
  RoundTrip,
} from "@rescale/analysis/measure";
import { buildReport, type Metric, type Overview, overviewOf, type Report, sum } from "@rescale/analysis/report";
import { withDistinctLabels } from "@rescale/analysis/text";
import { isLossy } from "@rescale/core/media";
import { FULL_SIZE, framesPerGroup, type Model } from "@rescale/core/model";
import { type MediaContext, type RestoredVideo, SourceVideo, smallSize } from "@rescale/core/pipeline";
import { frameCount, type Size } from "@rescale/core/video";
import { Baseline } from "./baseline.ts";
import type { CachedRoundTrip, Role } from "./cached-round-trip.ts";
import type { CachedSource } from "./cached-source.ts";
import { displayed } from "./display.ts";
import type { Measured } from "./html-report.ts";
import { enlargedAsPlayed, flagFrames, type Job, type Task } from "./job.ts";
import {
  BAND_GAIN,
  isFullSizeModel,
  leadingMetric,
  PATTERN_GAIN,
  type Processed,
  type Results,
  type Settings,
  type Track,
} from "./protocol.ts";
import { forgetFilesOf, recallRoundTrip } from "./recent-round-trips.ts";
import { TaskPlanner } from "./task-planner.ts";
import type { TimeEstimator } from "./time-estimator.ts";

/** Shrinks, encodes, restores and scores a source clip with the chosen model, its baselines, and perhaps a rival. */
export class RoundTripJob implements Job {
  readonly models: Model[];
  readonly #chosen: CachedRoundTrip;
  /** Through the lossless codec, the filters go along with the chosen model. */
  readonly #companions: CachedRoundTrip[];
  /** Those that are encoded to the chosen model's bytes. */
  readonly #baselines: Baseline[];
  readonly #rival?: CachedRoundTrip;
  /** The rival has one of its own, since its groups may have another length. */
  readonly #planners: TaskPlanner[];
  #overview?: Overview;

  constructor(
    private readonly source: CachedSource,
    model: Model,
    settings: Settings,
    private readonly estimator: TimeEstimator,
    rival?: Model,
  ) {
    this.models = rival ? [model, rival] : [model];
    const { encoding, vmaf } = settings;
    const border = borderFor(this.models);
    const roundTripOf = (own: Model, role: Role, lead = own): CachedRoundTrip =>
      recallRoundTrip(
        source,
        { ...own, encoding },
        { settings, border, vmaf, role, spanLength: framesPerGroup(lead.info) },
      );
    const chosen = roundTripOf(model, "chosen");
    const plain = baselinesFor(model, encoding);
    const roleOf = (own: Model): Role => (own.info.id === plain[0].info.id || own === FULL_SIZE ? "shown" : "scored");
    this.#chosen = chosen;
    this.#companions = isLossy(encoding) ? [] : plain.map((own) => roundTripOf(own, roleOf(own), model));
    this.#baselines = baselinesToMatch(model, encoding).map(
      (own) => new Baseline(own, encodingToMatch(encoding), chosen, roleOf(own)),
    );
    this.#rival = rival && roundTripOf(rival, "shown");
    this.#planners = [new TaskPlanner(source, [chosen, ...this.#companions])];
    if (this.#rival) this.#planners.push(new TaskPlanner(source, [this.#rival]));
  }

  get size(): Size {
    return this.source.clip.video.format;
  }

  /** The plain encode comes before the other baselines, since the verdict is about it. */
  nextTask(playhead: number): Task | undefined {
    const planners = [...this.#planners, ...this.#baselines.flatMap(({ planner }) => planner ?? [])];
    const urgent = planners.filter((planner) => planner.unseen(playhead).length > 0);
    const baselines = this.#baselines.toSorted((a, b) => Number(b.model === FULL_SIZE) - Number(a.model === FULL_SIZE));
    for (const next of [...urgent, this.#planners[0], ...baselines, ...this.#planners.slice(1)]) {
      const task = next.nextTask(playhead);
      if (task) return task;
    }
    return undefined;
  }

  secondsLeft(backend: string): number {
    return sum([...this.#planners, ...this.#baselines].map((part) => part.secondsLeft(this.estimator, backend)));
  }

  async pictures(frame: number, tracks: Track[] = []): ReturnType<Job["pictures"]> {
    const source = await this.source.picture(frame);
    const shown = this.#roundTrips.filter(({ role }) => role === "shown").filter((one) => one !== this.#rival);
    const sides = [
      this.#chosen,
      shown.find(({ info }) => !isFullSizeModel(info)),
      shown.find(({ info }) => isFullSizeModel(info)),
      this.#rival,
    ];
    const [restored, plain, full, rival] = sides.map((roundTrip) => roundTrip?.picture("restored", frame));
    const small = this.#chosen.picture("small", frame);
    const frames: Awaited<ReturnType<Job["pictures"]>>["frames"] = { source, restored, plain, full, rival, small };
    if (tracks.includes("played") && small) frames.played = enlargedAsPlayed(small, source);
    if (tracks.includes("pattern") && small) {
      const { scale, temporalFactor } = this.#chosen.info;
      const kept = await this.source.picture(frame - (frame % temporalFactor));
      frames.pattern = hiddenPattern(kept, small, scale, PATTERN_GAIN);
    }
    if (tracks.includes("trueBands")) frames.trueBands = detailBands(displayed(source), BAND_GAIN);
    if (tracks.includes("restoredBands") && restored)
      frames.restoredBands = detailBands(displayed(restored), BAND_GAIN);
    return { frames, preview: sides.some((roundTrip) => roundTrip?.showsPreview(frame)) };
  }

  results(): Results {
    const [planner] = this.#planners;
    const { video } = this.source.clip;
    const complete = [...this.#planners, ...this.#baselines.map((baseline) => baseline.planner)].every(
      (one) => one?.isComplete,
    );
    const series = [this.#chosen, ...this.#companions, ...this.#baselines].map((part) => part.series);
    if (this.#rival) series.push({ ...this.#rival.series, isRival: true });
    return {
      span: { start: 0, count: frameCount(video.timing) },
      small: smallSize(video.format, this.#chosen.info),
      temporalFactor: this.#chosen.info.temporalFactor,
      series: withDistinctLabels(series.map((one) => ({ ...one, hash: one.model.hash }))),
      shrunk: flagFrames(
        planner.spans,
        (span) => planner.hasShrunk(span) || this.#chosen.isEncoded || this.#chosen.hasScored(span),
      ),
      restored: flagFrames(planner.spans, (span) => this.#chosen.hasScored(span)),
      canLearnOn: this.#roundTrips.some(({ wasStopped }) => wasStopped),
      overview: this.#overviewSoFar(),
      complete,
    };
  }

  learnOn(): void {
    for (const roundTrip of this.#roundTrips) if (roundTrip.wasStopped) forgetFilesOf(this.source, roundTrip.learnt);
  }

  smallVideo(context: MediaContext<Blob>): Promise<Blob> {
    return this.#chosen.encode(context);
  }

  async restored(context: MediaContext<Blob>): Promise<RestoredVideo> {
    if (!this.#chosen.canRestore) await this.#chosen.encode(context);
    const { video, file, range } = this.source.clip;
    const [{ spans }] = this.#planners;
    const { encoding } = this.#chosen.method;
    const layout = isLossy(encoding) ? (`yuv${encoding.chroma}p` as const) : "rgba";
    const maker: RestoredVideo["maker"] = (format) => (span) =>
      this.#chosen.frames(span, format, context, () => this.#chosen.recallOrRestore(span, context));
    return { video, spans, maker, layout, tracksFrom: file, range };
  }

  async process(context: MediaContext<Blob>): Promise<Processed> {
    const { clip } = this.source;
    const { method, options } = this.#chosen;
    const scoring = { border: options.border, vmaf: options.vmaf, effort: options.effort };
    await using source = new SourceVideo(clip);
    await using exported = new RoundTrip<Blob>(source, method, { ...scoring, withExtras: true });
    const file = await exported.encode(context);
    const measurements = [await exported.run(context)];
    for (const { method } of this.#companions) measurements.push(await measureMethod(clip, method, scoring, context));
    const aim = aimOf(measurements[0], file);
    for (const { model } of this.#baselines)
      measurements.push(await measureMatch(source, model, aim, scoring, context));
    if (this.#rival) measurements.push(await measureMethod(clip, this.#rival.method, scoring, context));
    const metric = leadingMetric(measurements[0].scores[0], method.encoding);
    return { file, report: buildReport(clip, context.backend, measurements, { metric }), notes: clip.notes };
  }

  measured(backend: Report["backend"], chosen?: Metric): Measured {
    const { encoding } = this.#chosen.method;
    const { effort } = this.#chosen.options;
    const measurements = this.#roundTrips.map((roundTrip) => roundTrip.measurement());
    const metric = chosen ?? leadingMetric(measurements[0].scores[0], encoding);
    const report = buildReport(this.source.clip, backend, measurements, { metric });
    return { report, measurements, models: this.models, encodings: [encoding], effort, equalBytes: true };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const roundTrip of this.#roundTrips) await roundTrip[Symbol.asyncDispose]();
  }

  /** It is made again only when another method is scored. */
  #overviewSoFar(): Overview | undefined {
    const scored = this.#roundTrips.filter(({ isMeasured }) => isMeasured);
    if (scored[0] !== this.#chosen) return undefined;
    if (this.#overview?.points.length !== scored.length)
      this.#overview = overviewOf(
        this.source.clip,
        scored.map((roundTrip) => roundTrip.measurement()),
      );
    return this.#overview;
  }

  get #roundTrips(): CachedRoundTrip[] {
    const baselines = this.#baselines.flatMap(({ roundTrip }) => roundTrip ?? []);
    const roundTrips = [this.#chosen, ...this.#companions, ...baselines];
    if (this.#rival) roundTrips.push(this.#rival);
    return roundTrips;
  }
}
