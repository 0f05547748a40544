// Fine-tunes a model on patches. Its `step` graph gives the optimiser's direction; the schedule and the rate penalty are here.

import type { LoadedGraph, Tensors } from "@rescale/core/backend";
import { type Adaptable, MAX_LEVEL, type WeightChange, withLumaOffsets } from "@rescale/core/model";
import { type Bytes, peakOf, samplePlanesOf } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { errorsIn, type Patch, type Patches } from "./patches.ts";
import { seededRandom } from "./random.ts";

const WARM_UP_STEPS = 30;
const CELL_CHANNELS = 6;
const FIRST_RATE = 0.008;
/** A change of w costs about `most` × `knee` × ln(1 + |w| / `knee`) bits, so a weight that has moved far is nearly free to go on. */
const BITS = { most: 400, knee: 0.01 };

export class Learner {
  done = 0;
  /** The learning rate, before it falls to zero over the steps. */
  rate = FIRST_RATE;
  /** Once it is set, the network learns with its weights rounded to multiples of this. */
  rounding?: number;
  readonly #change: Float32Array;
  #momentum: Float32Array;
  readonly #random = seededRandom();
  #batch: Tensors;
  /** What a bit costs, in the units of the step graph's loss. */
  readonly #priceOfBit: number;

  constructor(
    private readonly graph: LoadedGraph,
    private readonly model: Adaptable,
    private readonly shipped: Float32Array,
    private readonly patches: Patches,
    private readonly lumaOffsets: Int8Array | undefined,
    readonly steps: number,
    decibelsPerBit: number,
  ) {
    const errorIn = (patch: Patch): number => errorsIn(this.#seen(patch), patches).luma;
    const error = sum(patches.patches.map(errorIn)) / patches.patches.length;
    // The loss is half a batch's squared error, with samples from 0 to 1.
    const loss = (model.batch * error) / (2 * peakOf(patches.format) ** 2);
    this.#priceOfBit = (decibelsPerBit * loss * Math.LN10) / 10;
    this.#change = new Float32Array(model.weights);
    this.#momentum = new Float32Array(model.weights);
    this.#batch = this.#drawBatch();
  }

  startFrom({ levels, step }: WeightChange): void {
    this.#change.set(Float32Array.from(levels, (level) => level * step));
  }

  rounded(step: number): WeightChange {
    const levelOf = (value: number): number => Math.min(Math.max(Math.round(value / step), -MAX_LEVEL), MAX_LEVEL);
    return { levels: new Int8Array(this.#change.map(levelOf)), step, lumaOffsets: this.lumaOffsets };
  }

  async step(signal: AbortSignal): Promise<void> {
    const { rounding } = this;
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
    this.#momentum = outputs.next_momentum.data;
    const rate = this.rate * Math.min(1, (this.done + 1) / WARM_UP_STEPS) * (1 - this.done / this.steps);
    let start = 0;
    for (const count of this.model.tensors) {
      this.#move(start, start + count, outputs.step.data, rate);
      start += count;
    }
    this.#batch = batch;
    this.done++;
  }

  /** One tensor follows the direction, and each weight is drawn back to its shipped value by the price of its bits. */
  #move(start: number, end: number, direction: Float32Array, rate: number): void {
    const change = this.#change;
    const momentum = this.#momentum;
    let along = 0;
    let length = 0;
    for (let index = start; index < end; index++) {
      along += momentum[index] * direction[index];
      length += direction[index] ** 2;
    }
    if (!(along > 0)) return;
    // Muon's direction has a fixed size, so the price is scaled as the gradient was.
    const pull = (BITS.most * this.#priceOfBit * length) / along;
    for (let index = start; index < end; index++) {
      const moved = change[index] - rate * direction[index];
      const size = Math.abs(moved);
      change[index] = Math.sign(moved) * Math.max(0, size - (rate * pull) / (1 + size / BITS.knee));
    }
  }

  /** As the network gets it. */
  #seen(patch: Patch): Patch {
    return { ...patch, plain: withLumaOffsets(patch.plain, this.patches.format, this.lumaOffsets) };
  }

  /** After the graph's thread has been given its work. */
  async #drawBatchSoon(): Promise<Tensors> {
    await new Promise((resume) => setTimeout(resume));
    return this.#drawBatch();
  }

  /** The patches stand one below another, since runtimes convolve one tall picture faster than several. */
  #drawBatch(): Tensors {
    const { batch, patch: side } = this.model;
    const { patches: training, mask } = this.patches;
    const chosen = Array.from({ length: batch }, () =>
      this.#seen(training[Math.floor(this.#random() * training.length)]),
    );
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
