// Fine-tunes a model on patches. Its `step` graph gives the optimiser's direction; the schedule and the rate penalty are here.

import type { LoadedGraph, Tensors } from "@rescale/core/backend";
import type { Adaptable, WeightChange } from "@rescale/core/model";
import { type Bytes, peakOf, samplePlanesOf } from "@rescale/core/video";
import type { Patch, Patches } from "./patches.ts";
import { seededRandom } from "./random.ts";

const WARM_UP_STEPS = 30;
const CELL_CHANNELS = 6;
const MAX_LEVEL = 127;

export interface Schedule {
  steps: number;
  rate: number;
}

export class Learner {
  done = 0;
  /** Once it is set, the network learns with its weights rounded to multiples of this. */
  rounding?: number;
  /** Draws every weight back towards its shipped value, where it costs no bytes. */
  pull = 0;
  readonly #change: Float32Array;
  #momentum: Float32Array;
  readonly #random = seededRandom();
  #batch: Tensors;

  constructor(
    private readonly graph: LoadedGraph,
    private readonly model: Adaptable,
    private readonly shipped: Float32Array,
    private readonly patches: Patches,
    private readonly schedule: Schedule,
  ) {
    this.#change = new Float32Array(model.weights);
    this.#momentum = new Float32Array(model.weights);
    this.#batch = this.#drawBatch();
  }

  rounded(step: number): WeightChange {
    const levelOf = (value: number): number => Math.min(Math.max(Math.round(value / step), -MAX_LEVEL), MAX_LEVEL);
    return { levels: new Int8Array(this.#change.map(levelOf)), step };
  }

  async step(signal: AbortSignal): Promise<void> {
    const { rounding, pull } = this;
    const change = this.#change;
    const dims = [change.length];
    const weights = change.map(
      (value, index) => this.shipped[index] + (rounding ? rounding * Math.round(value / rounding) : value),
    );
    const running = this.graph.compute(
      { ...this.#batch, weights: { data: weights, dims }, momentum: { data: this.#momentum, dims } },
      signal,
    );
    const [outputs, batch] = await Promise.all([running, this.#drawBatchSoon()]);
    const { steps, rate } = this.schedule;
    const now = rate * Math.min(1, (this.done + 1) / WARM_UP_STEPS) * (1 - this.done / steps);
    const direction = outputs.step.data;
    for (let index = 0; index < change.length; index++) {
      const moved = change[index] - now * direction[index];
      change[index] = Math.sign(moved) * Math.max(0, Math.abs(moved) - now * pull);
    }
    this.#momentum = outputs.next_momentum.data;
    this.#batch = batch;
    this.done++;
  }

  /** After the graph's thread has been given its work. */
  async #drawBatchSoon(): Promise<Tensors> {
    await new Promise((resume) => setTimeout(resume));
    return this.#drawBatch();
  }

  /** The patches stand one below another, since runtimes convolve one tall picture faster than several. */
  #drawBatch(): Tensors {
    const { batch, patch: side } = this.model;
    const { training, mask } = this.patches;
    const chosen = Array.from({ length: batch }, (): Patch => training[Math.floor(this.#random() * training.length)]);
    const cellsOf = (which: "plain" | "source"): Tensors[string] => {
      const data = new Float32Array(CELL_CHANNELS * batch * side ** 2);
      for (const [index, patch] of chosen.entries()) this.#putCells(patch[which], data.subarray(index * side ** 2));
      return { data, dims: [1, CELL_CHANNELS, batch * side, side] };
    };
    const importance = new Float32Array(batch * side ** 2);
    for (const [index, { weight }] of chosen.entries())
      importance.set(
        mask.map((share) => share * weight),
        index * side ** 2,
      );
    return {
      input: cellsOf("plain"),
      source: cellsOf("source"),
      importance: { data: importance, dims: [1, 1, batch * side, side] },
    };
  }

  #putCells(patch: Bytes, target: Float32Array): void {
    const { batch, patch: side } = this.model;
    const [luma, u, v] = samplePlanesOf(patch, this.patches.format);
    const peak = peakOf(this.patches.format);
    const channel = batch * side ** 2;
    for (let y = 0, cell = 0; y < side; y++) {
      for (let x = 0; x < side; x++, cell++) {
        const top = 4 * y * side + 2 * x;
        target[cell] = luma[top] / peak;
        target[cell + channel] = luma[top + 1] / peak;
        target[cell + 2 * channel] = luma[top + 2 * side] / peak;
        target[cell + 3 * channel] = luma[top + 2 * side + 1] / peak;
        target[cell + 4 * channel] = u[cell] / peak;
        target[cell + 5 * channel] = v[cell] / peak;
      }
    }
  }
}
