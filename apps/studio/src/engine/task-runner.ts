import { Pace } from "@rescale/analysis/text";
import { type Backend, recovering } from "@rescale/core/backend";
import type { MediaIo } from "@rescale/core/media";
import type { MediaContext, Progress } from "@rescale/core/pipeline";
import { hasCode, Mutex, messageOf } from "@rescale/core/support";
import type { Status } from "./protocol.ts";

/** Progress within a task can come with every frame, and the page needs it no more often than this. */
const REPORT_MILLISECONDS = 150;
const MILLISECONDS_A_FRAME = 0.1;

type State = Omit<Status, "results" | "curves" | "compared" | "exportNotes" | "wholeSeconds" | "learning">;

/** Does one piece of work at a time on one backend, and says how it goes. */
export class TaskRunner {
  /** Of the clip. A report lists them all, so a long clip's come less often. */
  frames = 0;
  state: State = { activity: "done" };
  #backend?: Backend;
  #fallbacks: string[] = [];
  #stop = new AbortController();
  /** Each run starts when the one before has ended, so the backend never has two at once. */
  readonly #runs = new Mutex();
  #publishedAt = 0;
  #lateReport?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly media: MediaIo<Blob>,
    private readonly onState: (state: State) => void,
  ) {}

  /** For time estimates, which take the slowest backend until one has started. */
  get backendName(): string {
    return this.state.backend?.name ?? "wasm";
  }

  /** Stops the run before, and then does `work`. Undefined if it was stopped or failed, which the state then says. */
  run<T>(
    startBackend: (fallBack: boolean, onFallback: (reason: string) => void) => Promise<Backend>,
    work: (context: MediaContext<Blob>) => Promise<T>,
  ): Promise<T | undefined> {
    this.#stop.abort();
    this.#stop = new AbortController();
    const { signal } = this.#stop;
    const pace = new Pace();
    const onProgress = (progress: Progress): void => {
      if (signal.aborted) return;
      this.state = { ...this.state, progress, secondsLeft: pace.secondsLeft(progress) };
      this.#publishIn(Math.max(REPORT_MILLISECONDS, this.frames * MILLISECONDS_A_FRAME));
    };
    this.report({ activity: "working" });

    const attempt = async (avoidGpu: boolean): Promise<T> => {
      signal.throwIfAborted();
      const isFresh = !this.#backend;
      if (isFresh) this.#fallbacks = [];
      this.#backend ??= await startBackend(avoidGpu, (reason) => this.#fallbacks.push(reason));
      signal.throwIfAborted();
      const { name, device } = this.#backend;
      this.state.backend = { name, device };
      this.state.fallbacks = this.#fallbacks;
      return work({ backend: this.#backend, media: this.media, signal, onProgress }).catch((error: unknown) => {
        if (isFresh || !hasCode(error, "unsupported-graph")) throw error;
        // It was chosen for other models, such as before a sweep.
        this.#dropBackend();
        return attempt(avoidGpu);
      });
    };
    const onLoss = (note: string): void => {
      this.#dropBackend();
      if (!signal.aborted) this.state.recovery = note;
    };
    return this.#runs.run(() =>
      recovering(attempt, onLoss).catch((error: unknown) => {
        if (signal.aborted) return undefined;
        this.#dropBackend();
        this.report({ activity: "failed", error: messageOf(error) });
        return undefined;
      }),
    );
  }

  cancel(): void {
    this.#stop.abort();
    this.report({ activity: "cancelled" });
  }

  /** Stops the run, and disposes of what it used once it has ended. */
  retire(used: AsyncDisposable | undefined): void {
    this.#stop.abort();
    void this.#runs.run(async () => used?.[Symbol.asyncDispose]());
  }

  retireBackend(): void {
    this.retire({ [Symbol.asyncDispose]: async () => this.#dropBackend() });
    this.state = { activity: "working" };
  }

  report(state: Omit<State, "backend" | "fallbacks">): void {
    const { backend, fallbacks, recovery } = this.state;
    this.state = { ...state, backend, fallbacks, recovery: state.activity === "done" ? recovery : undefined };
    this.publish();
  }

  /** At once, unless the last report is too fresh for a clip this long. */
  publishSoon(): void {
    const wait = this.#publishedAt + this.frames * MILLISECONDS_A_FRAME - performance.now();
    if (wait > 0) this.#publishIn(wait);
    else this.publish();
  }

  publish(): void {
    this.#publishedAt = performance.now();
    clearTimeout(this.#lateReport);
    this.#lateReport = undefined;
    this.onState(this.state);
  }

  #publishIn(milliseconds: number): void {
    this.#lateReport ??= setTimeout(() => this.publish(), milliseconds);
  }

  #dropBackend(): void {
    this.#backend?.[Symbol.dispose]();
    this.#backend = undefined;
  }
}
