import { comparableModels } from "@rescale/analysis/baselines";
import type { Plan } from "@rescale/analysis/plan";
import { type Encoding, encoderOf } from "@rescale/core/media";
import { chainOf, identityOf, type Model, shortNameOf } from "@rescale/core/model";
import { readTag } from "@rescale/core/pipeline";
import { type Clip, trim } from "@rescale/core/video";
import { type ClipInput, openInput } from "@rescale/library/browser";
import { keyOf, type Part } from "@rescale/library/request";
import { CachedSource } from "./cached-source.ts";
import type { ComparedFiles } from "./compared-files.ts";
import type { Job } from "./job.ts";
import { planJob } from "./plan.ts";
import type { OpenClip, Settings, Track } from "./protocol.ts";
import { rememberFit } from "./recent-round-trips.ts";
import type { Reference } from "./reference.ts";
import { RestoreJob } from "./restore-job.ts";
import type { Services } from "./services.ts";
import type { Sweeps } from "./sweeps.ts";

/** An export is restored whole. */
const sourceOf = (clip: Clip, settings: Settings): CachedSource =>
  new CachedSource(readTag(clip) ? clip : trim(clip, settings));

/** The open clip, its settings, and the job that they ask for. */
export class Project {
  settings?: Settings;
  /** The open clip before it is trimmed. */
  whole?: Clip;
  source?: CachedSource;
  job?: Job;
  #playhead = 0;
  /** By what decides them. A cached file is not written again, and so would not repeat its notes. */
  readonly #exportNotes = new Map<string, Set<string>>();
  /** The last fit holds for every source with its frames, such as after a trim that is undone. */
  #fitted?: { fit: Plan<Blob>; settings: Settings };
  #opens = 0;
  #configures = 0;

  constructor(
    private readonly services: Services,
    readonly files: ComparedFiles,
    readonly sweeps: Sweeps,
    private readonly onChange: () => void,
  ) {}

  /** A file that cannot be opened leaves the open work as it is. Undefined if a later file overtook this one. */
  async open(input: ClipInput, settings: Settings): Promise<OpenClip | undefined> {
    const { media, estimator } = this.services;
    const turn = ++this.#opens;
    const [clip, catalogue] = await Promise.all([openInput(input, media), this.services.catalogue()]);
    const source = sourceOf(clip, settings);
    const { job, shown } = await planJob(source, settings, catalogue, estimator);
    if (turn !== this.#opens) return undefined;
    this.files.clear();
    this.sweeps.current = undefined;
    this.whole = clip;
    this.#fitted = undefined;
    this.#replaceSource(source);
    this.#playhead = 0;
    this.#replaceJob(job, settings);
    return shown;
  }

  /** Settings that the clip cannot take leave the open work as it is. */
  async configure(settings: Settings): Promise<OpenClip | undefined> {
    const catalogue = await this.services.catalogue();
    const open = this.source;
    if (!open || !this.whole) return undefined;
    const keeps = (parts: Part[], earlier = this.settings): boolean =>
      earlier !== undefined && keyOf(earlier, parts) === keyOf(settings, parts);
    // Another backend starts afresh, so that every figure shown is its own.
    const source = keeps(["frames", "backend"]) ? open : sourceOf(this.whole, settings);
    const fitted = this.#fitted;
    if (source !== open && fitted && keeps(["frames"], fitted.settings))
      rememberFit(source, fitted.fit, fitted.settings);
    const turn = ++this.#configures;
    const { job, shown } = await planJob(source, settings, catalogue, this.services.estimator);
    if (turn !== this.#configures || open !== this.source) return undefined;
    if (source !== open) this.#replaceSource(source);
    if (!keeps(["frames"])) this.sweeps.current = undefined;
    this.#replaceJob(job, settings);
    return shown;
  }

  get playhead(): number {
    return this.#playhead;
  }

  set playhead(frame: number) {
    this.#playhead = frame;
    if (this.source) this.source.playhead = frame;
  }

  /** Undefined while the open clip is a small video. */
  get reference(): Reference | undefined {
    const { source, settings, job } = this;
    return source && settings && !(job instanceof RestoreJob) ? { source, settings } : undefined;
  }

  /** Without `tracks`, every side. */
  async pictures(frame: number, tracks?: Track[]): Promise<Awaited<ReturnType<Job["pictures"]>> | undefined> {
    const found = await this.job?.pictures(frame, tracks);
    return found && { ...found, frames: { ...found.frames, ...this.files.pictures(frame, tracks) } };
  }

  /** From now on, its method with these settings is this very file. */
  keepFit(fit: Plan<Blob>, { source, settings }: Reference): void {
    this.#fitted = { fit, settings };
    rememberFit(source, fit, settings);
  }

  async learnOn(): Promise<void> {
    this.job?.learnOn?.();
    if (this.settings) await this.configure(this.settings);
  }

  /** By a model's short name: the seconds for the whole clip, with the baselines. */
  async timeEstimates(encoding: Encoding): Promise<Record<string, number>> {
    const { estimator, runner } = this.services;
    const catalogue = await this.services.catalogue();
    const video = this.source?.clip.video;
    if (!video) return {};
    const secondsOf = (model: Model): number =>
      estimator.withBaselines({ ...model, encoding }, video, runner.backendName);
    return Object.fromEntries(comparableModels(catalogue).map((model) => [shortNameOf(model.info), secondsOf(model)]));
  }

  /** What the exports with these settings leave out or convert. The writer adds to the set. */
  exportNotes(settings: Settings): Set<string> {
    const key = encoderOf(settings.encoding).container + keyOf(settings, ["packing"]);
    const notes = this.#exportNotes.get(key) ?? new Set();
    this.#exportNotes.set(key, notes);
    return notes;
  }

  #replaceSource(source: CachedSource): void {
    this.services.runner.retire(this.source);
    this.source = source;
    this.#exportNotes.clear();
  }

  #replaceJob(job: Job, settings: Settings): void {
    const { runner } = this.services;
    // `auto` may choose differently for another model, but a sweep's points should all come from one backend.
    const modelsOf = (own?: Job): string | undefined => own?.models.map(({ info }) => identityOf(chainOf(info))).join();
    const keepsBackend = this.sweeps.current?.nextTask() || modelsOf(job) === modelsOf(this.job);
    if (!keepsBackend || settings.backend !== this.settings?.backend) runner.retireBackend();
    runner.retire(this.job);
    this.job = job;
    runner.frames = job.results().restored.length;
    this.settings = settings;
    this.files.follow(this.reference);
    this.sweeps.reference = this.reference;
    this.onChange();
  }
}
