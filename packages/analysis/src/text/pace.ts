import type { Progress } from "@rescale/core/pipeline";

/** Tells the time left from the pace of a task since it began. */
export class Pace {
  #first?: Progress & { time: number };

  /** Undefined until the task has moved. */
  secondsLeft(progress: Progress, time = performance.now()): number | undefined {
    if (this.#first?.task !== progress.task || progress.done < this.#first.done) this.#first = { ...progress, time };
    const moved = progress.done - this.#first.done;
    return moved > 0 ? (((time - this.#first.time) / 1000) * (progress.total - progress.done)) / moved : undefined;
  }
}
