import {
  baselinesFor,
  buildReport,
  type CodecSettings,
  type Context,
  frameCount,
  type Model,
  type Report,
  type Restoration,
  type Span,
  shrinksWithNetwork,
  smallSize,
  spansOf,
} from "@rescale/core";
import { flagFrames, fromPlayhead, type Job, plainModelFor, progressOver, type Task } from "./job.ts";
import type { Results } from "./protocol.ts";
import type { Source } from "./source.ts";
import { Trial } from "./trial.ts";

/** Shrinks, encodes, restores and scores a source clip with the chosen model and with its baselines. */
export class RoundTripJob implements Job {
  readonly #spans: Span[];
  readonly #trials: Trial[];
  readonly #chosen: Trial;
  readonly #plain: Trial;
  /** Remembered apart from the cache, which may drop them on a long clip. */
  readonly #shrunk = new Set<Span>();

  constructor(
    private readonly source: Source,
    readonly model: Model,
    settings: CodecSettings,
  ) {
    const { framesPerGroup, spatialFactor: border } = model.info;
    this.#spans = spansOf(frameCount(source.clip.video.timing), framesPerGroup);
    this.#chosen = new Trial(source, { model, settings }, border, "chosen");
    const isPlain = ({ info }: Model): boolean => info.id === plainModelFor(model).info.id;
    const baselines = baselinesFor(model, settings).map(
      (baseline) => new Trial(source, { model: baseline, settings }, border, isPlain(baseline) ? "shown" : "scored"),
    );
    this.#trials = [this.#chosen, ...baselines];
    this.#plain = this.#trials.find((trial) => isPlain(trial.model)) ?? this.#chosen;
  }

  nextTask(playhead: number): Task | undefined {
    const spans = fromPlayhead(this.#spans, playhead);
    const shown = [...new Set([this.#chosen, this.#plain])];
    const unseen = shown.filter((trial) => !trial.picture("restored", playhead));
    if (!this.#chosen.canRestore) {
      const unshrunk = spans.filter((span) => !this.#hasShrunk(span));
      // With one span left to shrink, the real thing is as near as a preview.
      if (unseen.length > 0 && unshrunk.length > 1) return this.#previewTask(unseen, spans[0]);
      if (unshrunk.length > 0 && shrinksWithNetwork(this.model.info)) return this.#shrinkTask(unshrunk[0]);
    }
    const blocked = shown.find((trial) => !trial.canRestore);
    if (blocked) return this.#encodeTask(blocked);

    const ready = this.#trials.filter((trial) => trial.canRestore);
    for (const span of spans) {
      const due = ready.filter((trial) => !trial.hasScored(span) || (span === spans[0] && unseen.includes(trial)));
      if (due.length > 0) return this.#processTask(due, span);
    }
    const unencoded = this.#trials.find((trial) => !trial.isEncoded);
    return unencoded && this.#encodeTask(unencoded);
  }

  async pictures(frame: number): ReturnType<Job["pictures"]> {
    const source = await this.source.picture(frame);
    const restored = this.#chosen.picture("restored", frame);
    const plain = this.#plain.picture("restored", frame);
    return {
      frames: { source, restored, plain, small: this.#chosen.picture("small", frame) },
      preview: !this.#plain.canRestore || !this.#chosen.canRestore,
    };
  }

  results(): Results {
    return {
      small: smallSize(this.source.clip.video.format, this.model.info),
      series: this.#trials.map((trial) => trial.series()),
      shrunk: flagFrames(
        this.#spans,
        (span) => this.#hasShrunk(span) || this.#chosen.isEncoded || this.#chosen.hasScored(span),
      ),
      restored: flagFrames(this.#spans, (span) => this.#chosen.hasScored(span)),
      complete: this.#trials.every((trial) => trial.isEncoded && this.#spans.every((span) => trial.hasScored(span))),
    };
  }

  smallVideo(context: Context<Blob>): Promise<Blob> {
    return this.#chosen.encode(context);
  }

  async restoration(context: Context<Blob>): Promise<Restoration> {
    if (!this.#chosen.canRestore) await this.#chosen.encode(context);
    const { video, file } = this.source.clip;
    return { video, spans: this.#spans, make: (span) => this.#chosen.restored(span, context), audioFrom: file };
  }

  report(backend: Report["backend"]): Report {
    const measurements = this.#trials.map((trial) => trial.measurement());
    return buildReport(this.source.clip, backend, measurements);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const trial of this.#trials) await trial[Symbol.asyncDispose]();
  }

  #hasShrunk(span: Span): boolean {
    if (this.source.hasShrunk(this.#chosen.method, span)) this.#shrunk.add(span);
    return this.#shrunk.has(span);
  }

  #previewTask(trials: Trial[], span: Span): Task {
    return {
      progress: { task: "Previewing the playhead", done: 0, total: span.count },
      async run(context) {
        for (const trial of trials) await trial.preview(span, context);
      },
    };
  }

  #shrinkTask(span: Span): Task {
    return {
      progress: progressOver("Shrinking", this.#spans, (other) => this.#hasShrunk(other)),
      run: async (context) => {
        (await this.source.shrink(this.#chosen.method, span, context))[Symbol.dispose]();
        this.#shrunk.add(span);
      },
    };
  }

  #encodeTask(trial: Trial): Task {
    const { label } = trial.model.info;
    return {
      progress: progressOver(`Encoding: ${label}`, this.#spans, () => false),
      run: (context) =>
        trial.encode({
          ...context,
          onProgress: (progress) => context.onProgress({ ...progress, task: `${progress.task}: ${label}` }),
        }),
    };
  }

  #processTask(trials: Trial[], span: Span): Task {
    const [first] = trials;
    const task = first === this.#chosen ? "Restoring" : `Scoring: ${first.model.info.label}`;
    return {
      progress: progressOver(task, this.#spans, (other) => first.hasScored(other)),
      run: async (context) => {
        using frames = await this.source.read(span, context);
        for (const trial of trials) await trial.process(span, frames, context);
      },
    };
  }
}
