import { plainRestorerFor } from "@rescale/analysis/baselines";
import type { Group } from "@rescale/core/backend";
import type { Model } from "@rescale/core/model";
import {
  convertRestored,
  type MediaContext,
  type RestoredVideo,
  SmallVideo,
  smallFrameAt,
  usualRestoredEncoding,
  writeRestoredVideo,
} from "@rescale/core/pipeline";
import { type Clip, type Conversion, frameCount, type Size, type Span } from "@rescale/core/video";
import { pictureCache } from "./cached-source.ts";
import type { CachedFrame, FrameCache } from "./frame-cache.ts";
import { flagFrames, fromPlayhead, type Job, progressOver, type Task } from "./job.ts";
import type { Processed, Results } from "./protocol.ts";

/** Restores an export, or upscales any clip, from nothing but its file and beside a plain upscale of the same frames. */
export class RestoreJob implements Job {
  readonly video: SmallVideo;
  readonly models: Model[];
  readonly #pictures: FrameCache;
  readonly #done = new Set<Span>();

  constructor(
    clip: Clip,
    private readonly model: Model,
    private readonly conversion: Conversion,
  ) {
    this.models = [model];
    this.video = new SmallVideo(clip, model);
    this.#pictures = pictureCache(this.video.original);
  }

  get size(): Size {
    return this.video.original.format;
  }

  nextTask(playhead: number): Task | undefined {
    const spans = fromPlayhead(this.video.spans, playhead);
    const visible = ["small", "plain", "restored"].every((track) => this.#picture(track, playhead));
    const span = visible ? spans.find((candidate) => !this.#done.has(candidate)) : spans[0];
    if (!span) return undefined;
    return {
      progress: progressOver("Restoring", spans, (other) => this.#done.has(other)),
      run: async (context) => (await this.#restore(span, context))[Symbol.dispose](),
    };
  }

  async pictures(frame: number): ReturnType<Job["pictures"]> {
    const [small, plain, restored] = ["small", "plain", "restored"].map((track) => this.#picture(track, frame));
    return { frames: { small, plain, restored }, preview: false };
  }

  results(): Results {
    const { spans, original } = this.video;
    return {
      span: { start: 0, count: frameCount(original.timing) },
      small: this.video.picture,
      temporalFactor: this.model.info.temporalFactor,
      series: [],
      shrunk: flagFrames(spans, () => true),
      restored: flagFrames(spans, (span) => this.#done.has(span)),
      complete: this.#done.size === spans.length,
    };
  }

  async smallVideo(): Promise<Blob> {
    return this.video.clip.file as Blob;
  }

  async restored(context: MediaContext<Blob>): Promise<RestoredVideo> {
    const make = async (span: Span): Promise<Group> =>
      this.#pictures.recall("restored", span, context.backend) ?? this.#restore(span, context);
    await this.video.check(context);
    const maker: RestoredVideo["maker"] = (format) => (span) =>
      this.video.frames(span, format, context, undefined, () => make(span));
    return convertRestored({ ...this.video.restored(context), maker }, this.conversion, context);
  }

  async process(context: MediaContext<Blob>): Promise<Processed> {
    const restored = convertRestored(this.video.restored(context), this.conversion, context);
    return { file: await writeRestoredVideo(restored, usualRestoredEncoding(restored.video.format), context) };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.video[Symbol.asyncDispose]();
  }

  #picture(track: string, frame: number): CachedFrame | undefined {
    return this.#pictures.get(track, this.#placeOf(track, frame));
  }

  #placeOf(track: string, frame: number): number {
    return track === "small" ? smallFrameAt(frame, this.model.info) : frame;
  }

  async #restore(span: Span, context: MediaContext<Blob>): Promise<Group> {
    await this.video.check(context);
    const keep = (track: string, group: Group): Promise<void> =>
      this.#pictures.keep(track, this.#placeOf(track, span.start), group, context.backend);
    using small = await this.video.read(span, context);
    using plain = await this.video.restore(span, context, plainRestorerFor(this.model.info));
    await keep("small", small);
    await keep("plain", plain);
    // Lets the page show these two while the model runs.
    context.onProgress(progressOver("Restoring", this.video.spans, (other) => this.#done.has(other)));
    const restored = await this.video.restore(span, context);
    await keep("restored", restored);
    this.#done.add(span);
    return restored;
  }
}
