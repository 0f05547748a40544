import { baselinesFor, borderFor, plainRestorerFor } from "@rescale/analysis/baselines";
import { detailBands, hiddenPattern } from "@rescale/analysis/inspect";
import { measureMethod, RoundTrip } from "@rescale/analysis/measure";
import { buildReport, type Point, pointOf, type Report } from "@rescale/analysis/report";
import { isLossy } from "@rescale/core/media";
import type { Model, ModelInfo } from "@rescale/core/model";
import { type MediaContext, type Restoration, SourceVideo, smallSize } from "@rescale/core/pipeline";
import type { Size } from "@rescale/core/video";
import type { CachedRoundTrip, Role } from "./cached-round-trip.ts";
import type { CachedSource } from "./cached-source.ts";
import type { Measured } from "./html-report.ts";
import { flagFrames, type Job, type Task } from "./job.ts";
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

/** Shrinks, encodes, restores and scores a source clip with the chosen model, its baselines, and perhaps a rival. */
export class RoundTripJob implements Job {
  readonly models: Model[];
  readonly #roundTrips: CachedRoundTrip[];
  readonly #chosen: CachedRoundTrip;
  readonly #plain: CachedRoundTrip;
  readonly #rival?: CachedRoundTrip;
  /** The rival has one of its own, since its groups may have another length. */
  readonly #planners: TaskPlanner[];
  #point?: Point;

  constructor(
    private readonly source: CachedSource,
    model: Model,
    { encoding, vmaf, keepLocation, audio }: Settings,
    rival?: Model,
  ) {
    this.models = rival ? [model, rival] : [model];
    const border = borderFor(this.models);
    const isPlain = ({ id }: ModelInfo): boolean => id === plainRestorerFor(model.info).info.id;
    const roundTripOf = (own: Model, role: Role, lead = own): CachedRoundTrip =>
      recallRoundTrip(
        source,
        { model: own, encoding },
        { border, vmaf, role, spanLength: lead.info.framesPerGroup, keepLocation, audio },
      );
    const baselines = baselinesFor(model, encoding).map((baseline) =>
      roundTripOf(baseline, isPlain(baseline.info) ? "shown" : "scored", model),
    );
    this.#chosen = roundTripOf(model, "chosen");
    this.#plain = baselines.find((roundTrip) => isPlain(roundTrip.info)) ?? this.#chosen;
    this.#rival = rival && roundTripOf(rival, "shown");
    const planners = [[this.#chosen, ...baselines], ...(this.#rival ? [[this.#rival]] : [])];
    this.#planners = planners.map((roundTrips) => new TaskPlanner(source, roundTrips));
    this.#roundTrips = planners.flat();
  }

  get size(): Size {
    return this.source.clip.video.format;
  }

  nextTask(playhead: number): Task | undefined {
    const busy = this.#planners.flatMap((planner) => {
      const task = planner.nextTask(playhead);
      return task ? { task, urgent: planner.unseen(playhead).length > 0 } : [];
    });
    return (busy.find(({ urgent }) => urgent) ?? busy.at(0))?.task;
  }

  async pictures(frame: number, tracks: Track[] = []): ReturnType<Job["pictures"]> {
    const source = await this.source.picture(frame);
    const [restored, plain, rival] = [this.#chosen, this.#plain, this.#rival].map((roundTrip) =>
      roundTrip?.picture("restored", frame),
    );
    const small = this.#chosen.picture("small", frame);
    const frames: Awaited<ReturnType<Job["pictures"]>>["frames"] = { source, restored, plain, rival, small };
    if (tracks.includes("pattern") && small) {
      const { scale, temporalFactor } = this.#chosen.info;
      const kept = await this.source.picture(frame - (frame % temporalFactor));
      frames.pattern = hiddenPattern(kept, small, scale, PATTERN_GAIN);
    }
    if (tracks.includes("trueBands")) frames.trueBands = detailBands(source, BAND_GAIN);
    if (tracks.includes("restoredBands") && restored) frames.restoredBands = detailBands(restored, BAND_GAIN);
    return { frames, preview: this.#roundTrips.some((roundTrip) => roundTrip.isShown && !roundTrip.canRestore) };
  }

  results(): Results {
    const [planner] = this.#planners;
    const complete = this.#planners.every(({ isComplete }) => isComplete);
    if (complete) this.#point ??= pointOf(this.#chosen.measurement(), this.source.clip.video);
    return {
      small: smallSize(this.source.clip.video.format, this.#chosen.info),
      temporalFactor: this.#chosen.info.temporalFactor,
      series: this.#roundTrips.map((roundTrip) => roundTrip.soFar()),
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

  async restoration(context: MediaContext<Blob>): Promise<Restoration> {
    if (!this.#chosen.canRestore) await this.#chosen.encode(context);
    const { video, file, range } = this.source.clip;
    const [{ spans }] = this.#planners;
    const { encoding } = this.#chosen.method;
    const layout = isLossy(encoding) ? (`yuv${encoding.chroma}p` as const) : "rgba";
    const maker: Restoration["maker"] = (format) =>
      this.#chosen.restorerTo(format, context) ?? ((span) => this.#chosen.recallOrRestore(span, context));
    return { video, spans, maker, layout, extrasFrom: file, range };
  }

  async process(context: MediaContext<Blob>): Promise<Processed> {
    const { clip } = this.source;
    const [chosen, ...others] = this.#roundTrips;
    const { border, vmaf } = chosen.options;
    await using source = new SourceVideo(clip);
    await using exported = new RoundTrip<Blob>(source, chosen.method, { border, vmaf, withExtras: true });
    const file = await exported.encode(context);
    const measurements = [await exported.run(context)];
    for (const { method } of others) measurements.push(await measureMethod(clip, method, { border, vmaf }, context));
    return { file, report: buildReport(clip, context.backend, measurements) };
  }

  measured(backend: Report["backend"]): Measured {
    const measurements = this.#roundTrips.map((roundTrip) => roundTrip.measurement());
    const report = buildReport(this.source.clip, backend, measurements, {
      metric: leadingMetric(measurements[0].scores[0]),
    });
    return { report, measurements, models: this.models, encodings: [this.#chosen.method.encoding] };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const roundTrip of this.#roundTrips) await roundTrip[Symbol.asyncDispose]();
  }
}
