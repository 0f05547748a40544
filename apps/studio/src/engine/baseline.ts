import { type Aim, aimOf, type Match, matchBytes } from "@rescale/analysis/measure";
import { labelWithScale } from "@rescale/analysis/text";
import type { LossyEncoding } from "@rescale/core/media";
import { exactNameOf, framesPerGroup, type Model } from "@rescale/core/model";
import { frameCount } from "@rescale/core/video";
import type { CachedRoundTrip, Role } from "./cached-round-trip.ts";
import type { Task } from "./job.ts";
import type { Series } from "./protocol.ts";
import { recallRoundTrip } from "./recent-round-trips.ts";
import { TaskPlanner } from "./task-planner.ts";
import { ENCODES_TO_MATCH, guessEncoding, type TimeEstimator } from "./time-estimator.ts";

/** By the round trip whose bytes they have, so that a setting that was there before searches nothing again. */
const matches = new WeakMap<CachedRoundTrip, Map<string, Match<Blob>>>();

/** A plain method at the bytes of the chosen one. It has a round trip only once those are known and met. */
export class Baseline {
  #found?: { roundTrip: CachedRoundTrip; planner: TaskPlanner };

  /** `encoding` is the chosen method's own, unless that is lossless. */
  constructor(
    readonly model: Model,
    private readonly encoding: LossyEncoding,
    private readonly chosen: CachedRoundTrip,
    private readonly role: Role,
  ) {
    const match = matches.get(chosen)?.get(this.#key);
    if (match) this.#take(match);
  }

  get roundTrip(): CachedRoundTrip | undefined {
    return this.#found?.roundTrip;
  }

  get planner(): TaskPlanner | undefined {
    return this.#found?.planner;
  }

  get series(): Series {
    const scores = Array(frameCount(this.chosen.source.clip.video.timing)).fill(undefined);
    return this.roundTrip?.series ?? { model: this.model.info, label: this.#label, scores, fidelity: [] };
  }

  nextTask(playhead: number): Task | undefined {
    const { source, options } = this.chosen;
    const aim = this.#aim;
    if (this.planner || !aim) return this.planner?.nextTask(playhead);
    const task = `Encoding: ${this.#label}, to the same size`;
    return {
      progress: { task, done: 0, total: frameCount(source.clip.video.timing) },
      guess: this.#encodes * guessEncoding(this.#method, source.clip.video),
      run: async (context) => {
        const { border, vmaf } = options;
        const match = await matchBytes(
          source,
          this.model,
          aim,
          { border, vmaf },
          { ...context, onProgress: (progress) => context.onProgress({ ...progress, task }) },
        );
        matches.set(this.chosen, (matches.get(this.chosen) ?? new Map()).set(this.#key, match));
        this.#take(match);
      },
    };
  }

  secondsLeft(estimator: TimeEstimator, backend: string): number {
    if (this.planner) return this.planner.secondsLeft(estimator, backend);
    const { video } = this.chosen.source.clip;
    return (
      this.#encodes * estimator.toEncode(this.#method, video, backend) + estimator.toScore(this.#method, video, backend)
    );
  }

  get #method() {
    return { ...this.model, encoding: this.encoding };
  }

  get #label(): string {
    return labelWithScale(this.model.info);
  }

  get #key(): string {
    const { border, vmaf } = this.chosen.options;
    return JSON.stringify([exactNameOf(this.model.info), this.encoding, border, vmaf]);
  }

  /** One that shares the chosen method's stream only needs a second point of its curve. */
  get #encodes(): number {
    const { shrinker, settings, scale } = this.chosen.info;
    return shrinker.filter === "lanczos" && !settings.adapt && scale === this.model.info.scale ? 1 : ENCODES_TO_MATCH;
  }

  get #aim(): Aim<Blob> | undefined {
    const { packets, ...rest } = this.chosen.soFar();
    return packets && aimOf({ ...rest, packets, encoding: this.chosen.method.encoding }, this.chosen.file);
  }

  #take(match: Match<Blob>): void {
    const { source, options } = this.chosen;
    const use = {
      border: options.border,
      vmaf: options.vmaf,
      role: this.role,
      spanLength: framesPerGroup(this.model.info),
      match,
    };
    const roundTrip = recallRoundTrip(source, match.method, use);
    this.#found = { roundTrip, planner: new TaskPlanner(source, [roundTrip]) };
  }
}
