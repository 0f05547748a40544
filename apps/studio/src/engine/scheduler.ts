import type { Backend } from "@rescale/core/backend";
import type { Model } from "@rescale/core/model";
import type { MediaContext } from "@rescale/core/pipeline";
import { partOf } from "@rescale/library/request";
import type { Job, Task } from "./job.ts";
import type { Project } from "./project.ts";
import type { BackendChoice, Settings, Tab } from "./protocol.ts";
import type { Services } from "./services.ts";

export type StartBackend = (
  choice: BackendChoice,
  models: Model[],
  onFallback: (reason: string) => void,
) => Promise<Backend>;

type JobWork<T> = (job: Job, context: MediaContext<Blob>) => Promise<T>;

/** The loop that decides what to do next. It keeps no queue: after each task it asks for the most urgent one. */
export class Scheduler {
  #tab: Tab = "compare";
  /** When the running task began. */
  #taskStart = 0;
  /** The foreground work that is under way. Only a cancel, or other settings, may stop it. */
  #interruptions = 0;

  constructor(
    private readonly services: Services,
    private readonly project: Project,
    private readonly startBackend: StartBackend,
  ) {}

  seek(frame: number): void {
    this.project.playhead = frame;
    // The frames there may have left the cache.
    this.#wake();
  }

  enter(tab: Tab): void {
    this.#tab = tab;
    this.#wake();
  }

  cancel(): void {
    this.services.runner.cancel();
  }

  /** Starts the loop again, and stops whatever runs. */
  resume(): void {
    const { runner, estimator } = this.services;
    void this.runOpenJob(async (_job, context) => {
      for (let task = this.#nextTask(); task; task = this.#nextTask()) {
        context.onProgress(task.progress);
        this.#taskStart = performance.now();
        runner.publishSoon();
        await task.run(context);
        if (task.guess) estimator.timed(task.guess, this.#taskSeconds);
        // A task may finish without ever yielding, and a cancel or a seek would then wait for the whole clip.
        await new Promise((resume) => setTimeout(resume));
        context.signal.throwIfAborted();
      }
      runner.report({ activity: "done" });
    });
  }

  resumeUnlessBusy(): void {
    if (this.#interruptions === 0) this.resume();
  }

  /** Puts `run` before the loop. If it gives a result, the loop goes on as it was. */
  async interrupt<T>(run: () => Promise<T | undefined>): Promise<T | undefined> {
    const wasCancelled = this.services.runner.state.activity === "cancelled";
    this.#interruptions++;
    const result = await run();
    this.#interruptions--;
    if (result && wasCancelled) this.cancel();
    else if (result) this.resume();
    return result;
  }

  async runOpenJob<T>(work: JobWork<T>): Promise<T | undefined> {
    const { job, settings } = this.project;
    return job && settings && this.run(job, settings, this.project.exportNotes(settings), work);
  }

  /** Undefined if it was stopped or failed. What the written files leave out or convert is added to `notes`. */
  run<T>(job: Job, settings: Settings, notes: Set<string>, work: JobWork<T>): Promise<T | undefined> {
    const { backend } = settings;
    const start = (fallBack: boolean, onFallback: (reason: string) => void): Promise<Backend> => {
      // A backend that is chosen by name never falls back.
      const choice = fallBack && backend === "auto" ? "wasm" : backend;
      const { files, sweeps } = this.project;
      const ofSweep = sweeps.current?.nextTask() ? sweeps.current.models : [];
      return this.startBackend(choice, [...job.models, ...files.models, ...ofSweep], onFallback);
    };
    const { runner, learning } = this.services;
    const own = { onNote: (note: string) => void notes.add(note), watch: () => learning.watch() };
    return runner.run(start, (context) => work(job, { ...context, ...partOf(settings, ["packing"]), ...own }));
  }

  /** Undefined where only the pace of the running task is known. */
  secondsLeft(forCurves = 0): number | undefined {
    const { job, sweeps } = this.project;
    if (this.#interruptions > 0 || (!job?.secondsLeft && !sweeps.current)) return undefined;
    const left = (job?.secondsLeft?.(this.services.runner.backendName) ?? 0) + forCurves;
    // The running task is counted whole, and may be overdue.
    return left > 0 ? Math.max(left - this.#taskSeconds, left / 10) : undefined;
  }

  get #taskSeconds(): number {
    return (performance.now() - this.#taskStart) / 1000;
  }

  #wake(): void {
    if (this.services.runner.state.activity === "done" && this.#nextTask()) this.resume();
  }

  #nextTask(): Task | undefined {
    // The player has the GPU to itself.
    if (this.#tab === "play") return undefined;
    const { job, files, sweeps, playhead } = this.project;
    const forViewer = files.nextTask(playhead) ?? job?.nextTask(playhead);
    const forCurves = sweeps.current?.nextTask();
    return this.#tab === "curves" ? (forCurves ?? forViewer) : (forViewer ?? forCurves);
  }
}
