import { type Backend, type Codec, type Context, messageOf, Pace, type Progress } from "@rescale/core";
import type { Status } from "./protocol.ts";

/** Progress within a task can come with every frame, and the page needs it no more often than this. */
const REPORT_MILLISECONDS = 150;

type State = Omit<Status, "results" | "curves">;

/** Does one piece of work at a time on one backend, and says how it goes. */
export class Runner {
  state: State = { activity: "done" };
  #backend?: Backend;
  #stop = new AbortController();
  /** Each run starts when the one before has ended, so the backend never has two at once. */
  #runs: Promise<unknown> = Promise.resolve();
  #lateReport?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly codec: Codec<Blob>,
    private readonly onState: (state: State) => void,
  ) {}

  /** Stops the run before, and then does `work`. Undefined if it was stopped or failed, which the state then says. */
  run<T>(startBackend: () => Promise<Backend>, work: (context: Context<Blob>) => Promise<T>): Promise<T | undefined> {
    this.#stop.abort();
    this.#stop = new AbortController();
    const { signal } = this.#stop;
    const pace = new Pace();
    const onProgress = (progress: Progress): void => {
      if (signal.aborted) return;
      this.state = { ...this.state, progress: { ...progress, secondsLeft: pace.secondsLeft(progress) } };
      this.#lateReport ??= setTimeout(() => this.publish(), REPORT_MILLISECONDS);
    };
    this.report({ activity: "working" });

    const result = this.#runs.then(async () => {
      try {
        signal.throwIfAborted();
        this.#backend ??= await startBackend();
        signal.throwIfAborted();
        const { name, device } = this.#backend;
        this.state.backend = { name, device };
        return await work({ backend: this.#backend, codec: this.codec, signal, onProgress });
      } catch (error) {
        if (signal.aborted) return undefined;
        // A lost GPU or a crashed runtime is mended by a new one.
        this.#dropBackend();
        this.report({ activity: "failed", error: messageOf(error) });
        return undefined;
      }
    });
    this.#runs = result;
    return result;
  }

  cancel(): void {
    this.#stop.abort();
    this.report({ activity: "cancelled" });
  }

  /** Stops the run, and disposes of what it used once it has ended. */
  retire(used: AsyncDisposable | undefined): void {
    this.#stop.abort();
    this.#runs = this.#runs.then(() => used?.[Symbol.asyncDispose]());
  }

  retireBackend(): void {
    this.retire({ [Symbol.asyncDispose]: async () => this.#dropBackend() });
    this.state = { activity: "working" };
  }

  report(state: Omit<State, "backend">): void {
    this.state = { ...state, backend: this.state.backend };
    this.publish();
  }

  publish(): void {
    clearTimeout(this.#lateReport);
    this.#lateReport = undefined;
    this.onState(this.state);
  }

  #dropBackend(): void {
    this.#backend?.[Symbol.dispose]();
    this.#backend = undefined;
  }
}
