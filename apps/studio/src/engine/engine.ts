import { comparableModels } from "@rescale/analysis/baselines";
import type { FileReport } from "@rescale/analysis/compare";
import { type Copy, copyIfItFits, type Fit, type FitRequest, fitToSize, networksToTry } from "@rescale/analysis/fit";
import type { ScoredFiles } from "@rescale/analysis/publish";
import type { Metric, Report } from "@rescale/analysis/report";
import type { Backend } from "@rescale/core/backend";
import {
  DEFAULT_ENCODER_SETTINGS,
  type Encoding,
  encoderOf,
  encodingForBrowsers,
  type MediaIo,
} from "@rescale/core/media";
import { adapting, blurred, type Catalogue, chainOf, identityOf, type Model, shortNameOf } from "@rescale/core/model";
import { type MediaContext, readTag } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { type Clip, type Span, trim } from "@rescale/core/video";
import { type ClipInput, openInput } from "@rescale/library/browser";
import { CachedSource } from "./cached-source.ts";
import { ComparedFile, type Scoring } from "./compared-file.ts";
import { ComparedFiles } from "./compared-files.ts";
import type { Measured } from "./html-report.ts";
import type { Job, Task } from "./job.ts";
import { findTimedModel, planJob } from "./plan.ts";
import { profilesOf } from "./profile.ts";
import type {
  BackendChoice,
  FileSide,
  OpenClip,
  Processed,
  Settings,
  Status,
  SweepRequest,
  Tab,
  Track,
  VideoExport,
} from "./protocol.ts";
import { rememberFit } from "./recent-round-trips.ts";
import { RestoreJob } from "./restore-job.ts";
import { SampleJob } from "./sample-job.ts";
import { SweepJob } from "./sweep-job.ts";
import { TaskRunner } from "./task-runner.ts";
import { TimeEstimator } from "./time-estimator.ts";
import { writeExport } from "./video-exports.ts";

/** An export is restored whole. */
const sourceOf = (clip: Clip, settings: Settings): CachedSource =>
  new CachedSource(readTag(clip) ? clip : trim(clip, settings));

/** Decides what is to be done for the open clip, and tells the page how things stand. */
export class Engine {
  readonly #runner: TaskRunner;
  readonly #estimator = new TimeEstimator();
  #settings?: Settings;
  /** The open clip before it is trimmed. */
  #whole?: Clip;
  #source?: CachedSource;
  #job?: Job;
  #files = new ComparedFiles();
  #sweep?: SweepJob;
  #tab: Tab = "compare";
  /** By what decides them. A file that is recalled is not written again, and so would not repeat its notes. */
  readonly #exportNotes = new Map<string, Set<string>>();
  #playhead = 0;
  /** When the running task began. */
  #taskStart = 0;
  #opens = 0;
  #configures = 0;
  /** Foreground tasks that are under way. Only a cancel, or other settings, may stop one. */
  #foregroundTasks = 0;
  /** A file on disk goes when nothing in this worker holds it, and the page may still be saving these. */
  readonly #handedOut: unknown[] = [];

  constructor(
    private readonly catalogue: () => Promise<Catalogue>,
    private readonly media: MediaIo<Blob>,
    private readonly startBackend: (choice: BackendChoice, models: Model[]) => Promise<Backend>,
    onStatus: (status: Status) => void,
  ) {
    this.#runner = new TaskRunner(media, (state) => {
      const curves = this.#sweep?.curves(this.#backendName);
      onStatus({
        ...state,
        secondsLeft: this.#secondsLeft(curves?.secondsLeft) ?? state.secondsLeft,
        wholeSeconds: this.#job instanceof SampleJob ? this.#job.whole.secondsLeft?.(this.#backendName) : undefined,
        exportNotes: this.#settings && [...this.#exportNotesOf(this.#settings)],
        results: this.#job?.results(),
        curves,
        compared: this.#fullSize && this.#files.state(this.#fullSize.clip, state.backend),
      });
    });
  }

  /** A file that cannot be opened leaves the open work as it is. Undefined if a later file overtook this one. */
  async open(input: ClipInput, settings: Settings): Promise<OpenClip | undefined> {
    const turn = ++this.#opens;
    const [clip, catalogue] = await Promise.all([openInput(input, this.media), this.catalogue()]);
    const source = sourceOf(clip, settings);
    const { job, shown } = await planJob(source, settings, catalogue, this.#estimator);
    if (turn !== this.#opens) return undefined;
    this.#runner.retire(this.#files);
    this.#files = new ComparedFiles();
    this.#whole = clip;
    this.#replaceSource(source);
    this.#sweep = undefined;
    this.#playhead = 0;
    this.#replaceJob(job, settings);
    return shown;
  }

  /** Settings that the clip cannot take leave the open work as it is. */
  async configure(settings: Settings): Promise<OpenClip | undefined> {
    const catalogue = await this.catalogue();
    const open = this.#source;
    if (!open || !this.#whole) return undefined;
    // Another backend starts afresh, so that every figure shown is its own.
    const keeps = (name: keyof Settings): boolean => settings[name] === this.#settings?.[name];
    const keepsFrames = keeps("start") && keeps("end");
    const source = keepsFrames && keeps("backend") ? open : sourceOf(this.#whole, settings);
    const turn = ++this.#configures;
    const { job, shown } = await planJob(source, settings, catalogue, this.#estimator);
    if (turn !== this.#configures || open !== this.#source) return undefined;
    if (source !== open) this.#replaceSource(source);
    if (!keepsFrames) this.#sweep = undefined;
    this.#replaceJob(job, settings);
    return shown;
  }

  seek(frame: number): void {
    this.#playhead = frame;
    if (this.#source) this.#source.playhead = frame;
    // The frames there may have left the cache.
    if (this.#runner.state.activity === "done" && this.#nextTask()) this.resume();
  }

  enter(tab: Tab): void {
    this.#tab = tab;
    if (this.#runner.state.activity === "done" && this.#nextTask()) this.resume();
  }

  /** Gives its sides for the viewer: none if another clip was opened meanwhile. */
  async addFile(input: ClipInput): Promise<FileSide[]> {
    const files = this.#files;
    const scoring = this.#scoring();
    const clip = files.named(await openInput(input, this.media), input, scoring.source.clip);
    const file = await ComparedFile.open(clip, scoring, await this.catalogue());
    if (files !== this.#files) return [];
    file.follow(this.#scoring());
    files.all.push(file);
    // `auto` may choose differently for the model that restores it.
    if (file.models.length > 0 && !this.#sweep) this.#runner.retireBackend();
    this.resume();
    return file.versions.map(({ side }) => side);
  }

  /** Without an offset, it is searched for again. */
  alignFile(id: number, offset?: number): void {
    this.#files.all.find((file) => file.id === id)?.align(offset);
    this.resume();
  }

  removeFile(id: number): void {
    this.#runner.retire(this.#files.all.find((file) => file.id === id));
    this.#files.all = this.#files.all.filter((file) => file.id !== id);
    this.resume();
  }

  /** Without `tracks`, every side. */
  async pictures(frame: number, tracks?: Track[]): Promise<Awaited<ReturnType<Job["pictures"]>> | undefined> {
    const found = await this.#job?.pictures(frame, tracks);
    return found && { ...found, frames: { ...found.frames, ...this.#files.pictures(frame, tracks) } };
  }

  profiles(row: number, span: Span): ReturnType<typeof profilesOf> {
    return profilesOf(async (frame) => (await this.pictures(frame))?.frames ?? {}, row, span);
  }

  /** The best weights so far are kept. */
  stopAdapting(): void {
    this.#job?.stopAdapting?.();
  }

  cancel(): void {
    this.#runner.cancel();
  }

  resume(): void {
    void this.#run(async (_job, context) => {
      for (let task = this.#nextTask(); task; task = this.#nextTask()) {
        context.onProgress(task.progress);
        this.#taskStart = performance.now();
        this.#runner.publishSoon();
        await task.run(context);
        if (task.guess) this.#estimator.timed(task.guess, (performance.now() - this.#taskStart) / 1000);
        // A task may finish without ever yielding, and a cancel or a seek would then wait for the whole clip.
        await new Promise((resume) => setTimeout(resume));
        context.signal.throwIfAborted();
      }
      this.#runner.report({ activity: "done" });
    });
  }

  /** By a model's short name: the seconds for the whole clip, with the baselines. */
  async timeEstimates(encoding: Encoding): Promise<Record<string, number>> {
    const catalogue = await this.catalogue();
    const video = this.#source?.clip.video;
    if (!video) return {};
    const secondsOf = (model: Model): number =>
      this.#estimator.withBaselines({ model, encoding }, video, this.#backendName);
    return Object.fromEntries(comparableModels(catalogue).map((model) => [shortNameOf(model.info), secondsOf(model)]));
  }

  async sweepSeconds(request: SweepRequest): Promise<number> {
    return (await this.#planSweep(request)).curves(this.#backendName).secondsLeft;
  }

  async startSweep(request: SweepRequest): Promise<void> {
    this.#sweep = await this.#planSweep(request);
    if (this.#foregroundTasks === 0) this.resume();
  }

  /** A size that cannot be met is thrown, and is no fault of the engine's. */
  async fit(request: Omit<FitRequest, "networks">): Promise<Fit<Blob> | Copy<Blob> | undefined> {
    const networks = networksToTry(await this.catalogue());
    const source = this.#requireSource();
    const { size, settings } = request;
    // Any other codec was chosen on purpose.
    const codec = settings.codec === DEFAULT_ENCODER_SETTINGS.codec ? undefined : settings.codec;
    const outcome = await this.#foregroundTask(
      async (_job, context) =>
        (await copyIfItFits(source.clip, { size, codec }, context)) ??
        fitToSize(source.clip, { ...request, networks }, context).catch((error) =>
          error instanceof RescaleError && error.code === "unreachable-size" ? error : Promise.reject(error),
        ),
    );
    if (outcome instanceof RescaleError) throw outcome;
    if (outcome && "model" in outcome && this.#settings) rememberFit(source, outcome, this.#settings);
    return outcome;
  }

  exportVideo(kind: VideoExport): Promise<Blob | undefined> {
    return this.#foregroundTask(async (job, context) => {
      await using own = kind === "web" ? await this.#jobForBrowsers() : undefined;
      return await writeExport(own ?? job, kind, context);
    });
  }

  /** One clip of the queue, from start to end. The open clip's work waits. Undefined if it was stopped or failed. */
  async process(input: ClipInput, settings: Settings): Promise<Processed | undefined> {
    await using source = new CachedSource(await openInput(input, this.media));
    await using job = (await planJob(source, settings, await this.catalogue(), this.#estimator)).job;
    // Without an open clip, the last backend may be one of other settings.
    if (!this.#job) this.#runner.retireBackend();
    const start = (fallBack: boolean) => this.#startFor(settings, job, fallBack);
    const { damage } = source.clip;
    const notes = new Set(source.clip.notes);
    const writing = {
      keepLocation: settings.keepLocation,
      audio: settings.audio,
      onNote: (note: string) => notes.add(note),
    };
    const done = await this.#inForeground(() =>
      this.#runner.run(start, (context) => job.process({ ...context, ...writing })),
    );
    return done && { ...done, damage, notes: [...notes] };
  }

  report(tab: Tab = "compare", metric?: Metric): Report | undefined {
    return this.#measured(tab, metric)?.report;
  }

  fileReport(): FileReport | undefined {
    return this.#scoredFiles()?.report;
  }

  /** The files that are scored stand beside the methods. */
  async htmlReport(tab: Tab = "compare", metric?: Metric): Promise<string | undefined> {
    const measured = this.#measured(tab, metric);
    const files = this.#scoredFiles();
    const whole = this.#whole;
    const trimmed = this.#source?.clip;
    const { filesPage, methodsPage } = await import("./html-report.ts");
    return measured && whole && trimmed ? methodsPage(measured, whole, trimmed, files) : files && filesPage(files);
  }

  /** The same method through another codec, if the open one does not play everywhere. */
  async #jobForBrowsers(): Promise<Job | undefined> {
    const settings = this.#settings;
    const source = this.#fullSize;
    const encoding = settings && encodingForBrowsers(settings.encoding);
    if (!source || !encoding) return undefined;
    const whole = { ...settings, encoding, sample: undefined };
    return (await planJob(source, whole, await this.catalogue(), this.#estimator)).job;
  }

  #measured(tab: Tab, metric?: Metric): Measured | undefined {
    const { backend } = this.#runner.state;
    return backend && (tab === "curves" ? this.#sweep : this.#job)?.measured?.(backend, metric);
  }

  #scoredFiles(): ScoredFiles | undefined {
    return this.#fullSize && this.#files.scored(this.#fullSize.clip, this.#runner.state.backend);
  }

  /** Undefined where only the pace of the running task is known. */
  #secondsLeft(forCurves = 0): number | undefined {
    if (this.#foregroundTasks > 0 || (!this.#job?.secondsLeft && !this.#sweep)) return undefined;
    const left = (this.#job?.secondsLeft?.(this.#backendName) ?? 0) + forCurves;
    // The running task is counted whole, and may be overdue.
    return left > 0 ? Math.max(left - (performance.now() - this.#taskStart) / 1000, left / 10) : undefined;
  }

  #nextTask(): Task | undefined {
    // The player has the GPU to itself.
    if (this.#tab === "play") return undefined;
    const forFiles = this.#fullSize && this.#files.nextTask(this.#playhead);
    const forViewer = forFiles ?? this.#job?.nextTask(this.#playhead);
    const forCurves = this.#sweep?.nextTask();
    return this.#tab === "curves" ? (forCurves ?? forViewer) : (forViewer ?? forCurves);
  }

  /** The open clip, unless it is a small video. */
  get #fullSize(): CachedSource | undefined {
    return this.#job instanceof RestoreJob ? undefined : this.#source;
  }

  #scoring(): Scoring {
    return { source: this.#requireSource(), vmaf: this.#settings?.vmaf ?? false };
  }

  #requireSource(): CachedSource {
    if (this.#fullSize) return this.#fullSize;
    throw new RescaleError("invalid-input", "this needs a full-size clip, and a small video has none");
  }

  async #planSweep(request: SweepRequest): Promise<SweepJob> {
    const catalogue = await this.catalogue();
    const models = request.models.map((name) =>
      adapting(blurred(findTimedModel(catalogue, name, this.#estimator), this.#settings?.blur), this.#settings?.adapt),
    );
    return new SweepJob(this.#requireSource().clip, models, request, this.#estimator);
  }

  #exportNotesOf({ encoding, keepLocation = false, audio }: Settings): Set<string> {
    const key = [encoderOf(encoding).container, keepLocation, audio].join();
    const notes = this.#exportNotes.get(key) ?? new Set();
    this.#exportNotes.set(key, notes);
    return notes;
  }

  get #backendName(): string {
    return this.#runner.state.backend?.name ?? "wasm";
  }

  #replaceSource(source: CachedSource): void {
    this.#runner.retire(this.#source);
    this.#source = source;
    this.#exportNotes.clear();
  }

  #replaceJob(job: Job, settings: Settings): void {
    // `auto` may choose differently for another model, but a sweep's points should all come from one backend.
    const modelsOf = (own?: Job): string | undefined => own?.models.map(({ info }) => identityOf(chainOf(info))).join();
    const keepsBackend = this.#sweep?.nextTask() || modelsOf(job) === modelsOf(this.#job);
    if (!keepsBackend || settings.backend !== this.#settings?.backend) this.#runner.retireBackend();
    this.#runner.retire(this.#job);
    this.#job = job;
    this.#runner.frames = job.results().restored.length;
    this.#settings = settings;
    if (this.#fullSize) for (const file of this.#files.all) file.follow(this.#scoring());
    this.resume();
  }

  #foregroundTask<T>(work: (job: Job, context: MediaContext<Blob>) => Promise<T>): Promise<T | undefined> {
    return this.#inForeground(() => this.#run(work));
  }

  /** Work that the user waits for. It goes before the tasks, which go on after it. */
  async #inForeground<T>(run: () => Promise<T | undefined>): Promise<T | undefined> {
    const wasCancelled = this.#runner.state.activity === "cancelled";
    this.#foregroundTasks++;
    const result = await run();
    this.#foregroundTasks--;
    if (result) this.#handedOut.push(result);
    if (result && wasCancelled) this.cancel();
    else if (result) this.resume();
    return result;
  }

  async #run<T>(work: (job: Job, context: MediaContext<Blob>) => Promise<T>): Promise<T | undefined> {
    const job = this.#job;
    const settings = this.#settings;
    if (!job || !settings) return undefined;
    const exportNotes = this.#exportNotesOf(settings);
    return this.#runner.run(
      (fallBack) => this.#startFor(settings, job, fallBack),
      (context) =>
        work(job, {
          ...context,
          keepLocation: settings.keepLocation,
          audio: settings.audio,
          onNote: (note) => exportNotes.add(note),
        }),
    );
  }

  /** A backend that is chosen by name never falls back. */
  #startFor({ backend }: Settings, { models }: Job, fallBack: boolean): Promise<Backend> {
    const needed = [...models, ...this.#files.all.flatMap((file) => file.models)];
    return this.startBackend(fallBack && backend === "auto" ? "wasm" : backend, needed);
  }
}
