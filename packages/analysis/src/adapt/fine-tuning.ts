// Adapts a model to an encoded clip, and decides whether the new weights are worth their bytes.

import type { Group } from "@rescale/core/backend";
import {
  type Adaptable,
  forWholeClip,
  type Model,
  packWeights,
  STEP_UNIT,
  unpackWeights,
  type WeightChange,
} from "@rescale/core/model";
import { bytesOfWeights, type Context, type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { frameCount, type MediaFile, type Span } from "@rescale/core/video";
import type { Effort } from "../plan/effort.ts";
import { sum } from "../report/metrics.ts";
import { type Gain, GainMeter } from "./gain.ts";
import { Learner, type Schedule } from "./learner.ts";
import { type Patches, samplePatches } from "./patches.ts";

/** What luma gains when a stream's bytes double, at the steep end of what encoders give. */
const DB_PER_DOUBLING = 3.5;
const STEPS = { least: 200, most: 1500 };
/** A short clip has little to teach after it has been seen this often. */
const EPOCHS = 8;
const CHECKPOINTS = 10;
/** From this one on, the network learns with its weights rounded as they will be sent. */
const FIRST_ROUNDED_CHECKPOINT = 6;
const ROUNDINGS = [0.008, 0.012, 0.016, 0.024, 0.032, 0.048, 0.064, 0.096, 0.128].map(
  (step) => STEP_UNIT * Math.round(step / STEP_UNIT),
);
const FIRST_ROUNDING = 4;
const RATE = 0.014;
/** Where there is little to gain, the weights must cost little. Text and drawings show their large gain early. */
const PULL = { strong: 0.022, weak: 0.004, chosenAtCheckpoint: 2, weakAboveDb: 0.8 };

/** What restores a file, and what that gains on frames that were not trained on. */
export interface Adaptation {
  choice: "adapted" | "generic" | "none";
  /** Of luma, in dB over the plain upscale. */
  gain: number;
  /** What the weights add to the file. */
  bytes: number;
  /** As a tag holds them. */
  weights?: string;
}

/** Follows the learning, and may end it. */
export interface Watcher {
  /** `latest` need not be worth its bytes yet. `restore` shows it, until the call returns. */
  onCheckpoint(latest: Adaptation, restore: (span: Span) => Promise<Group>): Promise<void>;
  wantsToStop(): boolean;
}

export class FineTuning implements AsyncDisposable {
  /** The best for its bytes so far. */
  best: Adaptation = { choice: "none", gain: 0, bytes: 0 };
  readonly #meter: GainMeter;

  private constructor(
    private readonly video: SmallVideo,
    private readonly adaptable: Adaptable,
    private readonly patches: Patches,
    private readonly videoBytes: number,
    private readonly context: Context,
  ) {
    this.#meter = new GainMeter(patches);
  }

  /** `file` is the source's small video. The generic network is considered at once. */
  static async open(source: SourceVideo, file: MediaFile, model: Model, context: MediaContext): Promise<FineTuning> {
    const { adaptable } = model.restorer;
    if (!adaptable) throw new RescaleError("invalid-option", `${model.info.id} cannot adapt to a clip`);
    const [clip, packets] = await Promise.all([
      context.media.open(file, "the small video"),
      context.media.packets(file),
    ]);
    const video = new SmallVideo(clip, model);
    try {
      const patches = await samplePatches(source, video, 2 * adaptable.patch, context);
      const tuning = new FineTuning(video, adaptable, patches, sum(packets.map(({ bytes }) => bytes)), context);
      using generic = adaptable.corrector();
      tuning.#weigh({ choice: "generic", bytes: 0 }, await tuning.#meter.measure(generic.correct, context));
      return tuning;
    } catch (error) {
      await video[Symbol.asyncDispose]();
      throw error;
    }
  }

  /** Luma's PSNR after the plain upscale. */
  get plainPsnr(): number {
    return this.patches.plainPsnr;
  }

  /** Tries weights that were learnt on another stream of the same clip. */
  consider(weights: string): Promise<Adaptation> {
    return this.#consider(unpackWeights(weights, this.adaptable.weights, "the small video").sets[0]);
  }

  async #consider(change: WeightChange, watcher?: Watcher): Promise<Adaptation> {
    using corrector = this.adaptable.corrector(change);
    using restorer = this.adaptable.adapted(forWholeClip(change));
    const gain = await this.#meter.measure(corrector.correct, this.context);
    const weights = packWeights(forWholeClip(change));
    const adaptation = this.#weigh({ choice: "adapted", bytes: bytesOfWeights(weights), weights }, gain);
    await watcher?.onCheckpoint(adaptation, (span) =>
      this.video.restore(span, this.context, { ...this.video.method, restorer }),
    );
    return adaptation;
  }

  async learn(_effort: Effort, watcher?: Watcher): Promise<void> {
    const { backend, signal, onProgress } = this.context;
    const schedule = this.#schedule();
    using graph = await this.adaptable.loadStep(backend);
    const learner = new Learner(graph, this.adaptable, await this.adaptable.readWeights(), this.patches, schedule);
    learner.pull = PULL.strong;
    let rounding = FIRST_ROUNDING;
    for (let checkpoint = 1; checkpoint <= CHECKPOINTS; checkpoint++) {
      while (learner.done < (checkpoint * schedule.steps) / CHECKPOINTS && !watcher?.wantsToStop()) {
        onProgress({ task: "Adapting", done: learner.done, total: schedule.steps, unit: "steps" });
        await learner.step(signal);
      }
      const stops = watcher?.wantsToStop();
      if (!learner.rounding && (stops || checkpoint === FIRST_ROUNDED_CHECKPOINT)) {
        rounding = await this.#bestRounding(learner, rounding);
        learner.rounding = ROUNDINGS[rounding];
      }
      const choosesPull = checkpoint === PULL.chosenAtCheckpoint;
      const counts = stops || choosesPull || checkpoint === CHECKPOINTS;
      if (counts || watcher) {
        const { best } = this;
        const { gain } = await this.#consider(learner.rounded(ROUNDINGS[rounding]), watcher);
        if (choosesPull && gain > PULL.weakAboveDb) learner.pull = PULL.weak;
        // The other checkpoints are only shown, so that a run gives the same weights whether it is watched or not.
        if (!counts) this.best = best;
      }
      if (stops) return;
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.video[Symbol.asyncDispose]();
  }

  /** The gain, less what the same bytes would have gained in the stream. */
  #merit({ gain, bytes }: Pick<Adaptation, "gain" | "bytes">): number {
    return gain - DB_PER_DOUBLING * Math.log2(1 + bytes / this.videoBytes);
  }

  #weigh(tried: Omit<Adaptation, "gain">, { luma: gain, margin }: Gain): Adaptation {
    const adaptation = { ...tried, gain };
    const merit = this.#merit(adaptation);
    if (merit > margin && merit > this.#merit(this.best)) this.best = adaptation;
    return adaptation;
  }

  /** Merit rises to one peak over the roundings, so it is enough to climb. */
  async #bestRounding(learner: Learner, from: number): Promise<number> {
    const meritAt = async (place: number): Promise<number> =>
      this.#merit(await this.#consider(learner.rounded(ROUNDINGS[place])));
    let peak = from;
    let highest = await meritAt(from);
    for (const way of [1, -1]) {
      while (ROUNDINGS[peak + way] && !(way < 0 && peak > from)) {
        const merit = await meritAt(peak + way);
        if (merit <= highest) break;
        peak += way;
        highest = merit;
      }
    }
    return peak;
  }

  #schedule(): Schedule {
    const { format, timing } = this.video.original;
    const { batch, patch } = this.adaptable;
    const batches = (format.width * format.height * frameCount(timing)) / (4 * batch * patch ** 2);
    const steps = Math.round(Math.min(Math.max(EPOCHS * batches, STEPS.least), STEPS.most));
    return { steps, rate: RATE };
  }
}
