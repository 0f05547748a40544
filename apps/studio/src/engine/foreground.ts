import { adaptEncode } from "@rescale/analysis/adapt-encode";
import { DEFAULT_EFFORT, MP4_CODECS, networkToTry, type Plan, plan } from "@rescale/analysis/plan";
import { DEFAULT_ENCODER_SETTINGS, encodingForBrowsers, isEightBitSdr } from "@rescale/core/media";
import { type MediaContext, readTag, SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { type FrameFormat, TO_SDR } from "@rescale/core/video";
import { type ClipInput, openInput } from "@rescale/library/browser";
import { CachedSource } from "./cached-source.ts";
import type { Job } from "./job.ts";
import { planJob } from "./plan.ts";
import type { Project } from "./project.ts";
import type { AdaptedFile, FitRequest, Processed, Settings, VideoExport } from "./protocol.ts";
import { type Reference, required } from "./reference.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Services } from "./services.ts";
import { writeExport } from "./video-exports.ts";
import { makeWebLadder, type WebLadder } from "./web-ladder.ts";

/** Work that the user waits for. It interrupts the scheduler's loop, and gives undefined if it was stopped or failed. */
export class Foreground {
  /** A file on disk goes when nothing in this worker holds it, and the page may still be saving these. */
  readonly #handedOut: unknown[] = [];

  constructor(
    private readonly services: Services,
    private readonly project: Project,
    private readonly scheduler: Scheduler,
  ) {}

  /** A target that cannot be met is thrown, and is no fault of the engine's. */
  async fit(request: FitRequest): Promise<Plan<Blob> | undefined> {
    const reference = required(this.project.reference);
    const outcome = await this.#runOrRefuse("unreachable-", (context) => this.#fit(reference, request, context));
    if (outcome) this.project.keepFit(outcome, reference);
    return outcome;
  }

  /** A file that is no encode of the open clip is thrown, and is no fault of the engine's. */
  async adaptFile(id: number): Promise<AdaptedFile | undefined> {
    const { source, settings } = required(this.project.reference);
    const { effort = DEFAULT_EFFORT, vmaf } = settings;
    const encode = this.project.files.clipOf(id);
    if (!encode) return undefined;
    const network = networkToTry(await this.services.catalogue(), effort, true);
    return await this.#runOrRefuse("invalid", async (context) => {
      const streams = encode.file && (await context.media.streams(encode.file as Blob));
      const container = streams && MP4_CODECS[streams.codec] ? "mp4" : "mkv";
      const metric = vmaf ? "vmaf" : "psnrPlaneY";
      const request = { network, container, effort, metric, av1Encoder: "webcodecs" } as const;
      return { ...(await adaptEncode(source.clip, encode, request, context)), container };
    });
  }

  exportVideo(kind: VideoExport): Promise<Blob | undefined> {
    return this.#run(() =>
      this.scheduler.runOpenJob(async (job, context) => {
        await using own = kind === "web" ? await this.#jobForBrowsers() : undefined;
        const file = await writeExport(own ?? job, kind, context);
        if (own && !isEightBitSdr(required(this.project.reference).source.clip.video.format))
          context.onNote?.("The video with the player is 8-bit SDR, since little plays anything else");
        return file;
      }),
    );
  }

  /** A title that cannot become one is thrown, and is no fault of the engine's. */
  async exportLadder(): Promise<WebLadder | undefined> {
    const reference = required(this.project.reference);
    const catalogue = await this.services.catalogue();
    return await this.#runOrRefuse("invalid", (context) => makeWebLadder(reference, catalogue, context));
  }

  /** Undefined for an export, which is restored and not encoded with the chosen codec. */
  async sourceFormat(input: ClipInput): Promise<FrameFormat | undefined> {
    const clip = await openInput(input, this.services.media);
    return readTag(clip) ? undefined : clip.video.format;
  }

  /** One clip of the queue, from start to end. With a `fit` it is fitted, unless it is an export, which is restored. */
  async process(input: ClipInput, settings: Settings, fit?: FitRequest): Promise<Processed | undefined> {
    await using source = new CachedSource(await openInput(input, this.services.media));
    await using job = await this.#plan(source, settings);
    // Without an open clip, the last backend may be one of other settings.
    if (!this.project.job) this.services.runner.retireBackend();
    const notes = new Set(source.clip.notes);
    const work = async (own: Job, context: MediaContext<Blob>): Promise<Processed> => {
      if (!fit || readTag(source.clip)) return own.process(context);
      const { file, reason } = await this.#fit({ source, settings }, fit, context);
      return { file, reason };
    };
    const done = await this.#run(() => this.scheduler.run(job, settings, notes, work));
    return done && { ...done, damage: source.clip.damage, notes: [...new Set([...(done.notes ?? []), ...notes])] };
  }

  async #fit({ source, settings }: Reference, request: FitRequest, context: MediaContext<Blob>): Promise<Plan<Blob>> {
    const isRestored = request.audience === "restored";
    const network = isRestored ? networkToTry(await this.services.catalogue(), request.effort) : undefined;
    const { codec } = request.settings;
    // Any other codec was chosen on purpose.
    const named = codec === DEFAULT_ENCODER_SETTINGS.codec ? {} : { codec };
    await using uncached = new SourceVideo(source.convertedFor(request.settings, settings).clip);
    return await plan(uncached, { ...request, named, network }, context);
  }

  /** The same method through another codec, if the open one does not play everywhere. */
  async #jobForBrowsers(): Promise<Job | undefined> {
    const { reference } = this.project;
    const encoding = reference && encodingForBrowsers(reference.settings.encoding);
    return encoding && this.#plan(reference.source, { ...reference.settings, ...TO_SDR, encoding, sample: undefined });
  }

  async #plan(source: CachedSource, settings: Settings): Promise<Job> {
    return (await planJob(source, settings, await this.services.catalogue(), this.services.estimator)).job;
  }

  /** An error whose code starts so is thrown past the scheduler, which would take it for a fault. */
  async #runOrRefuse<T>(code: string, work: (context: MediaContext<Blob>) => Promise<T>): Promise<T | undefined> {
    const outcome = await this.#run(() =>
      this.scheduler.runOpenJob((_job, context) =>
        work(context).catch((error) =>
          error instanceof RescaleError && error.code.startsWith(code) ? error : Promise.reject(error),
        ),
      ),
    );
    if (outcome instanceof RescaleError) throw outcome;
    return outcome;
  }

  async #run<T>(work: () => Promise<T | undefined>): Promise<T | undefined> {
    const result = await this.scheduler.interrupt(work);
    if (result) this.#handedOut.push(result);
    return result;
  }
}
