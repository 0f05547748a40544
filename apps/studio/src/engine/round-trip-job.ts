import {
  baselinesFor,
  buildReport,
  type CodecSettings,
  type Context,
  detailBands,
  hiddenPattern,
  type Model,
  type Report,
  type Restoration,
  smallSize,
} from "@rescale/core";
import { flagFrames, type Job, plainModelFor, type Task } from "./job.ts";
import { Lineup } from "./lineup.ts";
import { BAND_GAIN, PATTERN_GAIN, type Results, type Track } from "./protocol.ts";
import type { Source } from "./source.ts";
import { Trial } from "./trial.ts";

/** Shrinks, encodes, restores and scores a source clip with the chosen model, its baselines, and perhaps a rival. */
export class RoundTripJob implements Job {
  readonly models: Model[];
  readonly #trials: Trial[];
  readonly #chosen: Trial;
  readonly #plain: Trial;
  readonly #rival?: Trial;
  /** The rival has one of its own, since its groups may have another length. */
  readonly #lineups: Lineup[];

  constructor(
    private readonly source: Source,
    model: Model,
    settings: CodecSettings,
    rival?: Model,
  ) {
    this.models = rival ? [model, rival] : [model];
    const border = Math.max(...this.models.map(({ info }) => info.spatialFactor));
    const isPlain = ({ info }: Model): boolean => info.id === plainModelFor(model).info.id;
    const baselines = baselinesFor(model, settings).map(
      (baseline) => new Trial(source, { model: baseline, settings }, border, isPlain(baseline) ? "shown" : "scored"),
    );
    this.#chosen = new Trial(source, { model, settings }, border, "chosen");
    this.#plain = baselines.find((trial) => isPlain(trial.model)) ?? this.#chosen;
    this.#rival = rival && new Trial(source, { model: rival, settings }, border, "shown");
    const lineups = [[this.#chosen, ...baselines], ...(this.#rival ? [[this.#rival]] : [])];
    this.#lineups = lineups.map((trials) => new Lineup(source, trials));
    this.#trials = lineups.flat();
  }

  nextTask(playhead: number): Task | undefined {
    const busy = this.#lineups.flatMap((lineup) => {
      const task = lineup.nextTask(playhead);
      return task ? { task, urgent: lineup.unseen(playhead).length > 0 } : [];
    });
    return (busy.find(({ urgent }) => urgent) ?? busy.at(0))?.task;
  }

  async pictures(frame: number, tracks: Track[] = []): ReturnType<Job["pictures"]> {
    const source = await this.source.picture(frame);
    const [restored, plain, rival] = [this.#chosen, this.#plain, this.#rival].map((trial) =>
      trial?.picture("restored", frame),
    );
    const small = this.#chosen.picture("small", frame);
    const frames: Awaited<ReturnType<Job["pictures"]>>["frames"] = { source, restored, plain, rival, small };
    if (tracks.includes("pattern") && small) {
      const { spatialFactor, temporalFactor } = this.#chosen.model.info;
      const kept = await this.source.picture(frame - (frame % temporalFactor));
      frames.pattern = hiddenPattern(kept, small, spatialFactor, PATTERN_GAIN);
    }
    if (tracks.includes("trueBands")) frames.trueBands = detailBands(source, BAND_GAIN);
    if (tracks.includes("restoredBands") && restored) frames.restoredBands = detailBands(restored, BAND_GAIN);
    return { frames, preview: this.#trials.some((trial) => trial.isShown && !trial.canRestore) };
  }

  results(): Results {
    const [lineup] = this.#lineups;
    return {
      small: smallSize(this.source.clip.video.format, this.#chosen.model.info),
      temporalFactor: this.#chosen.model.info.temporalFactor,
      series: this.#trials.map((trial) => trial.series()),
      shrunk: flagFrames(
        lineup.spans,
        (span) => lineup.hasShrunk(span) || this.#chosen.isEncoded || this.#chosen.hasScored(span),
      ),
      restored: flagFrames(lineup.spans, (span) => this.#chosen.hasScored(span)),
      complete: this.#lineups.every(({ isComplete }) => isComplete),
    };
  }

  smallVideo(context: Context<Blob>): Promise<Blob> {
    return this.#chosen.encode(context);
  }

  async restoration(context: Context<Blob>): Promise<Restoration> {
    if (!this.#chosen.canRestore) await this.#chosen.encode(context);
    const { video, file } = this.source.clip;
    const [{ spans }] = this.#lineups;
    return { video, spans, make: (span) => this.#chosen.restored(span, context), audioFrom: file };
  }

  report(backend: Report["backend"]): Report {
    const measurements = this.#trials.map((trial) => trial.measurement());
    return buildReport(this.source.clip, backend, measurements);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const trial of this.#trials) await trial[Symbol.asyncDispose]();
  }
}
