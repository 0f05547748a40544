import { framesPerGroup, hasWeights } from "@rescale/core/model";
import { concerning } from "@rescale/core/pipeline";
import { frameCount, type Span, spansOf } from "@rescale/core/video";
import type { CachedRoundTrip } from "./cached-round-trip.ts";
import type { CachedSource } from "./cached-source.ts";
import { fromPlayhead, progressOver, type Task } from "./job.ts";
import { guessEncoding, guessScoring, type TimeEstimator } from "./time-estimator.ts";

/** Round trips that go through the clip together, in the groups of the first one's model. It decides what is next. */
export class TaskPlanner {
  readonly spans: Span[];
  readonly #lead: CachedRoundTrip;
  /** Remembered apart from the cache, which may drop them on a long clip. */
  readonly #shrunk = new Set<Span>();

  constructor(
    private readonly source: CachedSource,
    private readonly roundTrips: CachedRoundTrip[],
  ) {
    [this.#lead] = roundTrips;
    this.spans = spansOf(frameCount(source.clip.video.timing), framesPerGroup(this.#lead.info));
  }

  get isComplete(): boolean {
    return this.roundTrips.every(
      (roundTrip) => roundTrip.isEncoded && this.spans.every((span) => roundTrip.hasScored(span)),
    );
  }

  /** Those whose picture the viewer lacks. */
  unseen(frame: number): CachedRoundTrip[] {
    return this.roundTrips.filter((roundTrip) => roundTrip.isShown && !roundTrip.hasPicture(frame));
  }

  secondsLeft(estimator: TimeEstimator, backend: string): number {
    const { video } = this.source.clip;
    const shareLeft = (isDone: (span: Span) => boolean): number =>
      1 - this.spans.filter(isDone).length / this.spans.length;
    const secondsOf = (roundTrip: CachedRoundTrip): number =>
      (roundTrip.file ? 0 : estimator.toEncode(roundTrip.method, video, backend)) +
      shareLeft((span) => roundTrip.hasScored(span)) * estimator.toScore(roundTrip.method, video, backend);
    return this.roundTrips.reduce((sum, roundTrip) => sum + secondsOf(roundTrip), 0);
  }

  nextTask(playhead: number): Task | undefined {
    if (this.#lead.lacksQp)
      return {
        progress: progressOver("Finding the QP", this.spans, () => false),
        run: (context) => this.#lead.findQp(context),
      };
    const spans = fromPlayhead(this.spans, playhead);
    const unseen = this.unseen(playhead);
    if (!this.#lead.canRestore && !this.#lead.file) {
      const unshrunk = spans.filter((span) => !this.hasShrunk(span));
      // With one span left to shrink, the real thing is as near as a preview.
      if (unseen.length > 0 && unshrunk.length > 1) return this.#previewTask(unseen[0], spans[0]);
      if (unshrunk.length > 0 && this.#lead.info.shrinker.network) return this.#shrinkTask(unshrunk[0]);
    }
    const blocked = this.roundTrips.find((roundTrip) => roundTrip.isShown && !roundTrip.canRestore);
    if (blocked) return this.#encodeTask(blocked);

    const ready = this.roundTrips.filter((roundTrip) => roundTrip.canRestore);
    for (const span of spans) {
      const due = ready.filter(
        (roundTrip) => !roundTrip.hasScored(span) || (span === spans[0] && unseen.includes(roundTrip)),
      );
      if (due.length > 0) return this.#scoreTask(due, span);
    }
    const unencoded = this.roundTrips.find((roundTrip) => !roundTrip.isEncoded);
    return unencoded && this.#encodeTask(unencoded);
  }

  hasShrunk(span: Span): boolean {
    if (this.source.hasShrunk(this.#lead.method, span)) this.#shrunk.add(span);
    return this.#shrunk.has(span);
  }

  #previewTask(roundTrip: CachedRoundTrip, span: Span): Task {
    return {
      progress: { task: "Previewing the playhead", done: 0, total: span.count },
      run: (context) => roundTrip.preview(span, context),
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

  #encodeTask(roundTrip: CachedRoundTrip): Task {
    const { label, info, file, method } = roundTrip;
    return {
      guess:
        file || info.settings.adapt || info.shrinker.network
          ? undefined
          : guessEncoding(method, this.source.clip.video),
      progress: progressOver(`Encoding: ${label}`, this.spans, () => false),
      run: (context) => roundTrip.encode(concerning(label, context)),
    };
  }

  #scoreTask(roundTrips: CachedRoundTrip[], span: Span): Task {
    const [first] = roundTrips;
    const task = first.role === "chosen" ? "Restoring" : `Scoring: ${first.label}`;
    const guess = roundTrips.reduce((sum, { method }) => sum + guessScoring(method, this.source.clip.video), 0);
    return {
      guess: roundTrips.some(({ info }) => hasWeights(info)) ? undefined : guess / this.spans.length,
      progress: progressOver(task, this.spans, (other) => first.hasScored(other)),
      run: async (context) => {
        using frames = await this.source.read(span, context);
        for (const roundTrip of roundTrips) await roundTrip.score(span, frames, context);
      },
    };
  }
}
