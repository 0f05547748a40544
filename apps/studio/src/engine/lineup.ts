import { frameCount, type Span, shrinksWithNetwork, spansOf } from "@rescale/core";
import { fromPlayhead, progressOver, type Task } from "./job.ts";
import type { Source } from "./source.ts";
import type { Trial } from "./trial.ts";

/** Trials that go through the clip together, in the groups of the first one's model. It decides what is next. */
export class Lineup {
  readonly spans: Span[];
  readonly #lead: Trial;
  /** Remembered apart from the cache, which may drop them on a long clip. */
  readonly #shrunk = new Set<Span>();

  constructor(
    private readonly source: Source,
    private readonly trials: Trial[],
  ) {
    [this.#lead] = trials;
    this.spans = spansOf(frameCount(source.clip.video.timing), this.#lead.model.info.framesPerGroup);
  }

  get isComplete(): boolean {
    return this.trials.every((trial) => trial.isEncoded && this.spans.every((span) => trial.hasScored(span)));
  }

  /** The trials whose picture the viewer lacks. */
  unseen(frame: number): Trial[] {
    return this.trials.filter((trial) => trial.isShown && !trial.picture("restored", frame));
  }

  nextTask(playhead: number): Task | undefined {
    const spans = fromPlayhead(this.spans, playhead);
    const unseen = this.unseen(playhead);
    if (!this.#lead.canRestore && !this.#lead.file) {
      const unshrunk = spans.filter((span) => !this.hasShrunk(span));
      // With one span left to shrink, the real thing is as near as a preview.
      if (unseen.length > 0 && unshrunk.length > 1) return this.#previewTask(unseen, spans[0]);
      if (unshrunk.length > 0 && shrinksWithNetwork(this.#lead.model.info)) return this.#shrinkTask(unshrunk[0]);
    }
    const blocked = this.trials.find((trial) => trial.isShown && !trial.canRestore);
    if (blocked) return this.#encodeTask(blocked);

    const ready = this.trials.filter((trial) => trial.canRestore);
    for (const span of spans) {
      const due = ready.filter((trial) => !trial.hasScored(span) || (span === spans[0] && unseen.includes(trial)));
      if (due.length > 0) return this.#processTask(due, span);
    }
    const unencoded = this.trials.find((trial) => !trial.isEncoded);
    return unencoded && this.#encodeTask(unencoded);
  }

  hasShrunk(span: Span): boolean {
    if (this.source.hasShrunk(this.#lead.method, span)) this.#shrunk.add(span);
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
      progress: progressOver("Shrinking", this.spans, (other) => this.hasShrunk(other)),
      run: async (context) => {
        (await this.source.shrink(this.#lead.method, span, context))[Symbol.dispose]();
        this.#shrunk.add(span);
      },
    };
  }

  #encodeTask(trial: Trial): Task {
    const { label } = trial.model.info;
    return {
      progress: progressOver(`Encoding: ${label}`, this.spans, () => false),
      run: (context) =>
        trial.encode({
          ...context,
          onProgress: (progress) => context.onProgress({ ...progress, task: `${progress.task}: ${label}` }),
        }),
    };
  }

  #processTask(trials: Trial[], span: Span): Task {
    const [first] = trials;
    const task = first.role === "chosen" ? "Restoring" : `Scoring: ${first.model.info.label}`;
    return {
      progress: progressOver(task, this.spans, (other) => first.hasScored(other)),
      run: async (context) => {
        using frames = await this.source.read(span, context);
        for (const trial of trials) await trial.process(span, frames, context);
      },
    };
  }
}
