import {
  type Backend,
  type BackendChoice,
  type Catalogue,
  type Codec,
  type Context,
  type Model,
  type ModelInfo,
  messageOf,
  Pace,
  type Progress,
  type Report,
  readTag,
  writeRestoredVideo,
} from "@rescale/core";
import type { Job } from "./job.ts";
import type { OpenClip, Settings, Status, VideoExport } from "./protocol.ts";
import { RestoreJob } from "./restore-job.ts";
import { RoundTripJob } from "./round-trip-job.ts";
import { Source } from "./source.ts";

/** Progress within a task can come with every frame, and the page needs it no more often than this. */
const REPORT_MILLISECONDS = 150;

/** Works on the open clip one task at a time, and tells the page how things stand. */
export class Engine {
  #settings?: Settings;
  #source?: Source;
  #job?: Job;
  #backend?: Backend;
  #playhead = 0;
  #status: Status = { activity: "done" };
  #stop = new AbortController();
  /** Each run starts when the one before has ended, so the backend never has two at once. */
  #runs: Promise<unknown> = Promise.resolve();
  #opens = 0;
  #lateReport?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly catalogue: Promise<Catalogue>,
    private readonly codec: Codec<Blob>,
    private readonly startBackend: (choice: BackendChoice, model: Model) => Promise<Backend>,
    private readonly onStatus: (status: Status) => void,
  ) {}

  async models(): Promise<ModelInfo[]> {
    return (await this.catalogue).list().map(({ info }) => info);
  }

  /** A file that cannot be opened leaves the open work as it is. Undefined if a later file overtook this one. */
  async open(file: File, settings: Settings): Promise<OpenClip | undefined> {
    const turn = ++this.#opens;
    const [clip, catalogue] = await Promise.all([this.codec.open(file, file.name), this.catalogue]);
    const tag = readTag(clip);
    const restoreJob = tag && new RestoreJob(clip, catalogue.makerOf(tag, clip.name));
    if (turn !== this.#opens) return undefined;

    const previous = this.#source;
    this.#source = restoreJob ? undefined : new Source(clip);
    this.#playhead = 0;
    this.#replaceJob(restoreJob ?? this.#roundTrip(catalogue, settings), settings);
    void this.#runs.then(() => previous?.[Symbol.asyncDispose]());
    if (!restoreJob) return { name: clip.name, video: clip.video };
    return {
      name: clip.name,
      video: restoreJob.video.original,
      madeWith: { model: restoreJob.model.info, codec: tag.codec },
    };
  }

  async configure(settings: Settings): Promise<void> {
    const catalogue = await this.catalogue;
    if (!this.#job) return;
    // Another backend starts afresh, so that every figure shown is its own.
    const fresh = settings.backend !== this.#settings?.backend;
    if (this.#source && fresh) {
      void this.#runs.then(this.#source[Symbol.asyncDispose].bind(this.#source));
      this.#source = new Source(this.#source.clip);
    }
    const job = this.#job;
    this.#replaceJob(
      job instanceof RestoreJob ? new RestoreJob(job.video.clip, job.model) : this.#roundTrip(catalogue, settings),
      settings,
    );
  }

  seek(frame: number): void {
    this.#playhead = frame;
    // The frames there may have left the cache.
    if (this.#status.activity === "done" && this.#job?.nextTask(frame)) this.resume();
  }

  pictures(frame: number): ReturnType<Job["pictures"]> | undefined {
    return this.#job?.pictures(frame);
  }

  cancel(): void {
    this.#stop.abort();
    this.#report({ activity: "cancelled" });
  }

  resume(): void {
    void this.#run(async (job, context) => {
      for (let task = job.nextTask(this.#playhead); task; task = job.nextTask(this.#playhead)) {
        context.onProgress(task.progress);
        this.#publish();
        await task.run(context);
        // A task may finish without ever yielding, and a cancel or a seek would then wait for the whole clip.
        await new Promise((resume) => setTimeout(resume));
        context.signal.throwIfAborted();
      }
      this.#report({ activity: "done" });
    });
  }

  /** Undefined if it was cancelled or failed, which the status then says. */
  async exportVideo(kind: VideoExport): Promise<Blob | undefined> {
    const wasCancelled = this.#status.activity === "cancelled";
    const file = await this.#run(async (job, context) => {
      if (kind === "small") return job.smallVideo(context);
      return writeRestoredVideo(await job.restoration(context), kind === "restored.mp4" ? "mp4" : "mkv", context);
    });
    if (file && wasCancelled) this.cancel();
    else if (file) this.resume();
    return file;
  }

  report(): Report | undefined {
    return this.#status.backend && this.#job?.report?.(this.#status.backend);
  }

  #roundTrip(catalogue: Catalogue, { model, codec }: Settings): Job {
    return new RoundTripJob(this.#source as Source, catalogue.find(model), codec);
  }

  #replaceJob(job: Job, settings: Settings): void {
    const previous = this.#job;
    const keepsBackend = settings.backend === this.#settings?.backend && job.model.info.id === previous?.model.info.id;
    this.#stop.abort();
    this.#runs = this.#runs.then(async () => {
      if (!keepsBackend) this.#dropBackend();
      await previous?.[Symbol.asyncDispose]();
    });
    if (!keepsBackend) this.#status = { activity: "working" };
    this.#job = job;
    this.#settings = settings;
    this.resume();
  }

  /** Stops the run before, and then does `work`. */
  #run<T>(work: (job: Job, context: Context<Blob>) => Promise<T>): Promise<T | undefined> {
    const job = this.#job;
    const settings = this.#settings;
    if (!job || !settings) return Promise.resolve(undefined);
    this.#stop.abort();
    this.#stop = new AbortController();
    const { signal } = this.#stop;
    const pace = new Pace();
    const onProgress = (progress: Progress): void => {
      if (signal.aborted) return;
      this.#status = { ...this.#status, progress: { ...progress, secondsLeft: pace.secondsLeft(progress) } };
      this.#lateReport ??= setTimeout(() => this.#publish(), REPORT_MILLISECONDS);
    };
    this.#report({ activity: "working" });

    const result = this.#runs.then(async () => {
      try {
        signal.throwIfAborted();
        this.#backend ??= await this.startBackend(settings.backend, job.model);
        signal.throwIfAborted();
        const { name, device } = this.#backend;
        this.#status.backend = { name, device };
        return await work(job, { backend: this.#backend, codec: this.codec, signal, onProgress });
      } catch (error) {
        if (signal.aborted) return undefined;
        // A lost GPU or a crashed runtime is mended by a new one.
        this.#dropBackend();
        this.#report({ activity: "failed", error: messageOf(error) });
        return undefined;
      }
    });
    this.#runs = result;
    return result;
  }

  #dropBackend(): void {
    this.#backend?.[Symbol.dispose]();
    this.#backend = undefined;
  }

  #report(status: Omit<Status, "backend" | "results">): void {
    this.#status = { ...status, backend: this.#status.backend };
    this.#publish();
  }

  #publish(): void {
    clearTimeout(this.#lateReport);
    this.#lateReport = undefined;
    this.onStatus({ ...this.#status, results: this.#job?.results() });
  }
}
