import {
  baselinesFor,
  buildReport,
  type CodecSettings,
  type Context,
  detailBands,
  evaluate,
  hiddenPattern,
  type Model,
  type Report,
  type Restoration,
  type Size,
  scoreFile,
  smallSize,
  writeSmallVideo,
} from "@rescale/core";
import { flagFrames, type Job, plainModelFor, type Task } from "./job.ts";
import { Lineup } from "./lineup.ts";
import { BAND_GAIN, PATTERN_GAIN, type Processed, type Results, type Track } from "./protocol.ts";
import type { Source } from "./source.ts";
import type { Trial } from "./trial.ts";
import { recallTrial } from "./trial-shelf.ts";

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
    const trialOf = (own: Model, role: Trial["role"], lead = own): Trial =>
      recallTrial(source, { model: own, settings }, border, role, lead.info.framesPerGroup);
    const baselines = baselinesFor(model, settings).map((baseline) =>
      trialOf(baseline, isPlain(baseline) ? "shown" : "scored", model),
    );
    this.#chosen = trialOf(model, "chosen");
    this.#plain = baselines.find((trial) => isPlain(trial.model)) ?? this.#chosen;
    this.#rival = rival && trialOf(rival, "shown");
    const lineups = [[this.#chosen, ...baselines], ...(this.#rival ? [[this.#rival]] : [])];
    this.#lineups = lineups.map((trials) => new Lineup(source, trials));
    this.#trials = lineups.flat();
  }

  get size(): Size {
    return this.source.clip.video.format;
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

  async process(context: Context<Blob>): Promise<Processed> {
    const { clip } = this.source;
    const [chosen, ...others] = this.#trials;
    const file = await writeSmallVideo(clip, chosen.method, context);
    const measurements = [await scoreFile(clip, file, chosen.method, chosen.border, context)];
    for (const { method, border } of others) measurements.push(await evaluate(clip, method, border, context));
    return { file, report: buildReport(clip, context.backend, measurements) };
  }

  report(backend: Report["backend"]): Report {
    const measurements = this.#trials.map((trial) => trial.measurement());
    return buildReport(this.source.clip, backend, measurements);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const trial of this.#trials) await trial[Symbol.asyncDispose]();
  }
}
