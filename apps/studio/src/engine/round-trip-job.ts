import { baselinesFor, borderFor } from "@rescale/analysis/baselines";
import { detailBands, hiddenPattern } from "@rescale/analysis/inspect";
import { aimOf, measureMatch, measureMethod, RoundTrip } from "@rescale/analysis/measure";
import { buildReport, type Point, pointOf, type Report, sum } from "@rescale/analysis/report";
import { atRate, DEFAULT_ENCODER_SETTINGS, DEFAULT_QP, isLossy } from "@rescale/core/media";
import { FULL_SIZE, framesPerGroup, type Model } from "@rescale/core/model";
import { type MediaContext, type RestoredVideo, SourceVideo, smallSize } from "@rescale/core/pipeline";
import { frameCount, type Size } from "@rescale/core/video";
import { Baseline } from "./baseline.ts";
import type { CachedRoundTrip, Role } from "./cached-round-trip.ts";
import type { CachedSource } from "./cached-source.ts";
import type { Measured } from "./html-report.ts";
import { asPlayed, flagFrames, type Job, type Task } from "./job.ts";
import {
  BAND_GAIN,
  leadingMetric,
  PATTERN_GAIN,
  type Processed,
  type Results,
  type Settings,
  type Track,
} from "./protocol.ts";
import { recallRoundTrip } from "./recent-round-trips.ts";
import { TaskPlanner } from "./task-planner.ts";
import type { TimeEstimator } from "./time-estimator.ts";
import { isPlainEncode, labelWith, verdictsOn } from "./verdicts.ts";

/** What a lossless result's bytes are spent on for comparison. Its level is searched for. */
const USUAL_HEVC = atRate(DEFAULT_ENCODER_SETTINGS, "crf", DEFAULT_QP);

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
  #point?: Point;

  constructor(
    private readonly source: CachedSource,
    model: Model,
    { encoding, vmaf, keepLocation, audio }: Settings,
    private readonly estimator: TimeEstimator,
    rival?: Model,
  ) {
    this.models = rival ? [model, rival] : [model];
    const border = borderFor(this.models);
    const roundTripOf = (own: Model, role: Role, lead = own): CachedRoundTrip =>
      recallRoundTrip(
        source,
        { ...own, encoding },
        { border, vmaf, role, spanLength: framesPerGroup(lead.info), keepLocation, audio },
      );
    const chosen = roundTripOf(model, "chosen");
    const plain = baselinesFor(model, encoding);
    const roleOf = (own: Model): Role => (own === plain[0] || own === FULL_SIZE ? "shown" : "scored");
    const isReduced = model.info.scale * model.info.temporalFactor > 1;
    const matched = isLossy(encoding) ? plain : isReduced ? [FULL_SIZE] : [];
    this.#chosen = chosen;
    this.#companions = isLossy(encoding) ? [] : plain.map((own) => roundTripOf(own, roleOf(own), model));
    this.#baselines = matched.map(
      (own) => new Baseline(own, isLossy(encoding) ? encoding : USUAL_HEVC, chosen, roleOf(own)),
    );
    this.#rival = rival && roundTripOf(rival, "shown");
    const planners = [[chosen, ...this.#companions], ...(this.#rival ? [[this.#rival]] : [])];
    this.#planners = planners.map((roundTrips) => new TaskPlanner(source, roundTrips));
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
      shown.find(({ info }) => !isPlainEncode(info)),
      shown.find(({ info }) => isPlainEncode(info)),
      this.#rival,
    ];
    const [restored, plain, full, rival] = sides.map((roundTrip) => roundTrip?.picture("restored", frame));
    const small = this.#chosen.picture("small", frame);
    const frames: Awaited<ReturnType<Job["pictures"]>>["frames"] = { source, restored, plain, full, rival, small };
    if (tracks.includes("played") && small) frames.played = asPlayed(small, source);
    if (tracks.includes("pattern") && small) {
      const { scale, temporalFactor } = this.#chosen.info;
      const kept = await this.source.picture(frame - (frame % temporalFactor));
      frames.pattern = hiddenPattern(kept, small, scale, PATTERN_GAIN);
    }
    if (tracks.includes("trueBands")) frames.trueBands = detailBands(source, BAND_GAIN);
    if (tracks.includes("restoredBands") && restored) frames.restoredBands = detailBands(restored, BAND_GAIN);
    return { frames, preview: sides.some((roundTrip) => roundTrip?.showsPreview(frame)) };
  }

  results(): Results {
    const [planner] = this.#planners;
    const { video } = this.source.clip;
    const complete = [...this.#planners, ...this.#baselines.map((baseline) => baseline.planner)].every(
      (one) => one?.isComplete,
    );
    if (planner.isComplete) this.#point ??= pointOf(this.#chosen.measurement(), video);
    const rival = this.#rival ? [{ ...this.#rival.series, isRival: true }] : [];
    return {
      span: { start: 0, count: frameCount(video.timing) },
      small: smallSize(video.format, this.#chosen.info),
      temporalFactor: this.#chosen.info.temporalFactor,
      series: [...[this.#chosen, ...this.#companions, ...this.#baselines].map(({ series }) => series), ...rival],
      shrunk: flagFrames(
        planner.spans,
        (span) => planner.hasShrunk(span) || this.#chosen.isEncoded || this.#chosen.hasScored(span),
      ),
      restored: flagFrames(planner.spans, (span) => this.#chosen.hasScored(span)),
      learning: this.#roundTrips.find(({ learning }) => learning)?.learning,
      point: this.#point,
      complete,
    };
  }

  stopAdapting(): void {
    for (const roundTrip of this.#roundTrips) roundTrip.stopAdapting();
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
    return { video, spans, maker, layout, extrasFrom: file, range };
  }

  async process(context: MediaContext<Blob>): Promise<Processed> {
    const { clip } = this.source;
    const { method, options } = this.#chosen;
    const scoring = { border: options.border, vmaf: options.vmaf };
    await using source = new SourceVideo(clip);
    await using exported = new RoundTrip<Blob>(source, method, { ...scoring, withExtras: true });
    const file = await exported.encode(context);
    const measurements = [await exported.run(context)];
    const aim = aimOf(measurements[0], file);
    for (const { model } of this.#baselines)
      if (aim) measurements.push(await measureMatch(source, model, aim, scoring, context));
    for (const other of [...this.#companions, ...(this.#rival ? [this.#rival] : [])])
      measurements.push(await measureMethod(clip, other.method, scoring, context));
    const series = measurements.map((one) => ({ ...one, label: labelWith(one.model, one.encoding.codec) }));
    const metric = leadingMetric(series[0].scores[0], method.encoding);
    const verdicts = verdictsOn(series, metric).map(({ words }) => words);
    return { file, verdicts, report: buildReport(clip, context.backend, measurements, { metric }) };
  }

  /** A report has one encoder, so that of a lossless result leaves the plain HEVC out. */
  measured(backend: Report["backend"]): Measured {
    const { encoding } = this.#chosen.method;
    const measurements = this.#roundTrips
      .filter(({ method }) => method.encoding.codec === encoding.codec)
      .map((roundTrip) => roundTrip.measurement());
    const report = buildReport(this.source.clip, backend, measurements, {
      metric: leadingMetric(measurements[0].scores[0], encoding),
    });
    return { report, measurements, models: this.models, encodings: [encoding], equalBytes: isLossy(encoding) };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const roundTrip of this.#roundTrips) await roundTrip[Symbol.asyncDispose]();
  }

  get #roundTrips(): CachedRoundTrip[] {
    const baselines = this.#baselines.flatMap(({ roundTrip }) => roundTrip ?? []);
    return [this.#chosen, ...this.#companions, ...baselines, ...(this.#rival ? [this.#rival] : [])];
  }
}
