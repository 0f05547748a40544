// Adapts a model to an encoded clip, a group of like scenes at a time, and decides what is worth its bytes.

import type { Group } from "@rescale/core/backend";
import {
  type Adaptable,
  type ClipWeights,
  type Model,
  packWeights,
  type Stretch,
  unpackWeights,
  type WeightChange,
} from "@rescale/core/model";
import { bytesOfWeights, type Context, type MediaContext, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { durationSeconds, frameCount, type MediaFile, type Span } from "@rescale/core/video";
import { psnr } from "@rescale/metrics";
import { DEFAULT_EFFORT, EFFORT_TABLE, type Effort } from "../plan/effort.ts";
import { sum } from "../report/metrics.ts";
import { fitLumaOffsets } from "./fit-offsets.ts";
import { type Gain, gainOfAll, measureGain } from "./gain.ts";
import { learnSet, meritOfSet, type Tried } from "./learn-set.ts";
import { Learner } from "./learner.ts";
import { type Patches, samplePatches } from "./patches.ts";
import { decibelsPerBit, meritOf, type Price, USUAL_SLOPE } from "./price.ts";
import { groupScenes, ONE_GROUP } from "./scenes.ts";

const LEAST_STEPS = 100;
/** A short clip has little to teach after it has been seen this often. */
const EPOCHS = 8;
/** A player loads them all with the file's header. */
const MOST_SETS = 16;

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

export interface Fit {
  best: Adaptation;
  /** The best that sends no weights. */
  weightless: Adaptation;
  /** Luma's PSNR after the plain upscale. */
  plainPsnr: number;
}

/** Follows the learning on one stream, and may end it. It is disposed of when that is over. */
export interface Watcher extends Disposable {
  /** Weights that were learnt on this very stream, and that the learning goes on from. */
  startsFrom?: string;
  /** `latest` need not be worth its bytes yet. `restore` shows it, until the call returns. */
  onCheckpoint(latest: Adaptation, restore: (span: Span) => Promise<Group>): Promise<void>;
  wantsToStop(): boolean;
}

export interface FitContext<File extends MediaFile = MediaFile> extends MediaContext<File> {
  effort?: Effort;
  watch?(): Watcher;
}

export interface FitOptions {
  /** What luma gains when the stream's bytes double, if that is known. */
  slope?: number;
  /** Those that were learnt on another stream of the same clip. They are tried, and nothing is learnt. */
  weights?: string;
}

/** Like scenes, which share a set of weights. */
interface SceneGroup {
  spans: Span[];
  frames: number;
  heldOut: Patches;
  price: Price;
}

function spansOfSet(stretches: Stretch[], set: number, frames: number): Span[] {
  return stretches.flatMap(({ start, set: own }, index) =>
    own === set ? { start, count: (stretches[index + 1]?.start ?? frames) - start } : [],
  );
}

class FineTuning {
  constructor(
    private readonly source: SourceVideo,
    private readonly video: SmallVideo,
    private readonly adaptable: Adaptable,
    private readonly stretches: Stretch[],
    private readonly groups: SceneGroup[],
    private readonly context: Context,
  ) {}

  async measure({ heldOut }: SceneGroup, change?: WeightChange): Promise<Gain> {
    using corrector = this.adaptable.corrector(change);
    return await measureGain(heldOut, corrector.correct, this.context);
  }

  /** With a set for each group, or else with the shipped weights. */
  async measureAll(sets: WeightChange[] = []): Promise<Tried[]> {
    const tried: Tried[] = [];
    for (const [index, group] of this.groups.entries())
      tried.push({ change: sets.at(index), gain: await this.measure(group, sets.at(index)) });
    return tried;
  }

  /** Only one group's patches are held at a time. */
  async learn(generic: Tried[], mostSteps: number, watcher?: Watcher): Promise<Tried[]> {
    const { source, video, adaptable, groups, context } = this;
    const { width, height } = video.original.format;
    const stepsOf = ({ frames }: SceneGroup): number => {
      const batches = (width * height * frames) / (4 * adaptable.batch * adaptable.patch ** 2);
      return Math.round(Math.min(Math.max(EPOCHS * batches, LEAST_STEPS), mostSteps));
    };
    const steps = groups.map(stepsOf);
    const wantsToStop = (): boolean => watcher?.wantsToStop() === true;
    const shipped = await adaptable.readWeights();
    const kept = watcher?.startsFrom && unpackWeights(watcher.startsFrom, adaptable.weights, source.clip.name).sets;
    const learnt = kept ? await this.measureAll(kept) : [...generic];
    using graph = await adaptable.loadStep(context.backend);
    for (const [index, group] of groups.entries()) {
      if (index > 0 && wantsToStop()) break;
      const { spans, price } = group;
      const training = await samplePatches(source, video, spans, "training", 2 * adaptable.patch, context);
      const start = await this.#withOffsets(group, training, generic[index]);
      const offsets = start.change?.lumaOffsets;
      const learner = new Learner(graph, adaptable, shipped, training, offsets, steps[index], decibelsPerBit(price));
      if (kept) learner.startFrom(kept[index]);
      const toBeat = meritOfSet(learnt[index], price) > meritOfSet(start, price) ? learnt[index] : start;
      const earlier = sum(steps.slice(0, index));
      learnt[index] = await learnSet(learner, toBeat, {
        price,
        signal: context.signal,
        measure: (change) => this.measure(group, change),
        onStep: () =>
          context.onProgress({ task: "Adapting", done: earlier + learner.done, total: sum(steps), unit: "steps" }),
        show: watcher && ((tried) => this.#show(learnt.with(index, tried), watcher)),
        wantsToStop,
      });
    }
    return learnt;
  }

  /** For the whole clip. */
  adaptationOf(tried: Tried[]): Adaptation {
    const gain = this.gainOf(tried).luma;
    if (!tried.some(({ change }) => change)) return { choice: "generic", gain, bytes: 0 };
    const weights = packWeights(this.#weightsOf(tried));
    return { choice: "adapted", gain, bytes: bytesOfWeights(weights), weights };
  }

  gainOf(tried: Tried[]): Gain {
    // A little is added, since a clip may have no error.
    const errors = this.groups.map(({ frames, heldOut }) => frames * heldOut.plainError + Number.EPSILON);
    return gainOfAll(tried.map(({ gain }, index) => ({ gain, share: errors[index] / sum(errors) })));
  }

  #unchanged(): WeightChange {
    return { levels: new Int8Array(this.adaptable.weights), step: 1 };
  }

  /** The shipped weights behind luma offsets, if that is better than `generic`. */
  async #withOffsets(group: SceneGroup, training: Patches, generic: Tried): Promise<Tried> {
    // They would flatten Lanczos's ringing, from which a network learns where an edge lies.
    if (this.video.method.info.scale > 1) return generic;
    const lumaOffsets = fitLumaOffsets(training, decibelsPerBit(group.price));
    if (!lumaOffsets) return generic;
    const change = { ...this.#unchanged(), lumaOffsets };
    const tried = { change, gain: await this.measure(group, change) };
    return meritOfSet(tried, group.price) > meritOfSet(generic, group.price) ? tried : generic;
  }

  #weightsOf(tried: Tried[]): ClipWeights {
    return { sets: tried.map(({ change }) => change ?? this.#unchanged()), stretches: this.stretches };
  }

  async #show(tried: Tried[], watcher: Watcher): Promise<void> {
    const { video, context } = this;
    using restorer = this.adaptable.adapted(this.#weightsOf(tried));
    await watcher.onCheckpoint(this.adaptationOf(tried), (span) =>
      video.restore(span, context, { ...video.method, restorer }),
    );
  }
}

/** What restores `file`, the source's small video, best. A network that is not to adapt is only measured. */
export async function fitNetwork<File extends MediaFile>(
  source: SourceVideo,
  file: File,
  model: Model,
  context: FitContext<File>,
  { slope = USUAL_SLOPE, weights }: FitOptions = {},
): Promise<Fit> {
  const { adaptable } = model.restorer;
  if (!adaptable) throw new RescaleError("invalid-option", `${model.info.id} cannot adapt to a clip`);
  const { media, effort = DEFAULT_EFFORT } = context;
  const [clip, packets] = await Promise.all([media.open(file, "the small video"), media.packets(file)]);
  const frameBytes = packets.map(({ bytes }) => bytes);
  await using video = new SmallVideo(clip, model);
  const { timing } = video.original;

  const given = weights === undefined ? undefined : unpackWeights(weights, adaptable.weights, clip.name);
  const learns = model.info.settings.adapt && !given;
  const { steps, secondsPerSet } = EFFORT_TABLE[effort].adapting;
  const mostSets = Math.min(Math.floor(durationSeconds(timing) / secondsPerSet), MOST_SETS);
  const stretches = learns ? await groupScenes(clip, frameBytes, mostSets, context) : (given?.stretches ?? ONE_GROUP);
  const groups: SceneGroup[] = [];
  while (stretches.some(({ set }) => set === groups.length)) {
    const spans = spansOfSet(stretches, groups.length, frameCount(timing));
    const heldOut = await samplePatches(source, video, spans, "heldOut", 2 * adaptable.patch, context);
    const videoBytes = sum(spans.map(({ start, count }) => sum(frameBytes.slice(start, start + count))));
    groups.push({ spans, frames: sum(spans.map(({ count }) => count)), heldOut, price: { videoBytes, slope } });
  }

  const tuning = new FineTuning(source, video, adaptable, stretches, groups, context);
  const price: Price = { videoBytes: sum(frameBytes), slope };
  let best = { adaptation: { choice: "none", gain: 0, bytes: 0 } as Adaptation, merit: 0 };
  function weigh(tried: Tried[]): Adaptation {
    const adaptation = tuning.adaptationOf(tried);
    const gain = tuning.gainOf(tried);
    const merit = meritOf(gain, adaptation.bytes, price);
    if (merit > gain.margin && merit > best.merit) best = { adaptation, merit };
    return best.adaptation;
  }
  const generic = await tuning.measureAll();
  const weightless = weigh(generic);
  if (given) weigh(await tuning.measureAll(given.sets));
  if (learns) {
    using watcher = context.watch?.();
    weigh(await tuning.learn(generic, steps, watcher));
  }
  const error = sum(groups.map(({ frames, heldOut }) => frames * heldOut.plainError)) / frameCount(timing);
  return { best: best.adaptation, weightless, plainPsnr: psnr(error) };
}
