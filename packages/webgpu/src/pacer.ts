/** About how much work may be queued. Queued work cannot be taken back, so a cancel takes up to twice this long. */
const QUEUED_MILLISECONDS = 2000;

/**
 * Lets work be queued without waiting, since a wait costs 100 ms in Firefox. It holds work back only once the GPU has
 * seconds to do, when waiting leaves it no time idle. Work is counted in multiply-adds.
 */
export class Pacer {
  /** The work since the last mark, and when it began. */
  #stretch = { work: 0, start: 0 };
  #marked?: Promise<void>;
  /** Idle time counts too, so the best seen is the nearest to the truth. */
  #workPerMillisecond = 0;

  constructor(
    private readonly queue: Pick<GPUQueue, "onSubmittedWorkDone">,
    /** The most work in one submission. It keeps clear of the GPU's watchdog. */
    readonly workAtOnce: number,
  ) {}

  /** Call it before each submission. */
  async admit(work: number): Promise<void> {
    const allowed = Math.max(this.workAtOnce, this.#workPerMillisecond * QUEUED_MILLISECONDS);
    if (this.#stretch.work > allowed) {
      const before = this.#marked;
      this.mark(this.queue.onSubmittedWorkDone());
      await before;
    }
    if (this.#stretch.work === 0) this.#stretch.start = performance.now();
    this.#stretch.work += work;
  }

  /** Tells of a wait for all work so far. */
  mark(done: Promise<unknown>): void {
    const { work, start } = this.#stretch;
    this.#stretch = { work: 0, start: 0 };
    const learn = (): void => {
      this.#workPerMillisecond = Math.max(this.#workPerMillisecond, work / Math.max(1, performance.now() - start));
    };
    // A lost GPU is reported to whoever reads a result.
    this.#marked = done.then(learn, () => {});
  }
}
