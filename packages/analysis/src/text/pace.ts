import type { Progress } from "@rescale/core/pipeline";

/** Tells the time left from the pace of a task since it began. */
export class Pace {
  #first?: Progress & { time: number };
  #last?: Progress;

  /** Undefined until the task has moved. */
  secondsLeft(progress: Progress, time = performance.now()): number | undefined {
    const { task, done, total } = progress;
    // The next clip's task has the same name.
    const goesOn = this.#last?.task === task && this.#last.total === total && done > 0 && done >= this.#last.done;
    if (!goesOn || !this.#first) this.#first = { ...progress, time };
    this.#last = progress;
    const moved = done - this.#first.done;
    return moved > 0 ? (((time - this.#first.time) / 1000) * (total - done)) / moved : undefined;
  }
}
