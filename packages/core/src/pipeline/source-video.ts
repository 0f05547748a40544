import { drain, type Frames, groupOf, StoredFrames } from "../backend/frames.ts";
import type { Group } from "../backend/group.ts";
import { samplingRatio } from "../model/filters.ts";
import { type Clip, numbersIn, type Span } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import type { Bytes, FrameFormat } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import type { Context } from "./context.ts";
import { findCuts } from "./cuts.ts";
import { hasHeadroom, withHeadroom } from "./headroom.ts";
import { type Method, shrinkFrames } from "./method.ts";
import { framesToShrink, smallFrameAt, smallSize, smallSpan } from "./windows.ts";

/** The shrinking side: a full-size clip, read in groups. */
export class SourceVideo implements AsyncDisposable {
  /** What results are scored against: this one, or the deeper clip that it was reduced from. */
  readonly reference: SourceVideo;
  readonly #reader: ClipReader;
  readonly #frames: number;
  readonly #cuts = new Set<number>();

  constructor(readonly clip: Clip) {
    this.reference = clip.deeper ? new SourceVideo(clip.deeper) : this;
    this.#reader = new ClipReader(clip);
    this.#frames = frameCount(clip.video.timing);
  }

  /** The first frame of each new shot, in what has been shrunk so far for a restorer that takes them. */
  get cuts(): number[] {
    return [...this.#cuts].sort((a, b) => a - b);
  }

  /** As they are stored. */
  frames(span: Span): Promise<Bytes[]> {
    return this.#reader.pick(numbersIn(span));
  }

  /** In another layout, of the same size and colour coding. */
  async framesIn(format: FrameFormat, span: Span, context: Context): Promise<Bytes[]> {
    if (format.layout === this.clip.video.format.layout) return this.frames(span);
    using group = context.backend.upload(await this.frames(span), this.clip.video.format, "yuv");
    return await context.backend.download(group, format);
  }

  /** The reference's frames, in RGB. */
  async read(span: Span, { backend }: Context): Promise<Group> {
    return backend.upload(await this.reference.frames(span), this.reference.clip.video.format);
  }

  /** The small frames of a span, before they are encoded. */
  shrink(method: Method, span: Span, context: Context): Promise<Group> {
    return groupOf(this.#shrink(method, span, context));
  }

  /** The same in `format`, for the encoder. */
  async smallFrames(method: Method, span: Span, format: FrameFormat, context: Context): Promise<Bytes[]> {
    const { info } = method;
    const from = this.clip.video.format;
    const isRgb = info.shrinker.channels === "rgb";
    // An RGB group is the same for every format, so a subclass may have kept it.
    const small = isRgb ? this.shrink(method, span, context) : this.#shrink(method, span, context, format);
    const shrinking = drain(context.backend, small, format);
    if (!isRgb || !hasHeadroom(from, format)) return shrinking;
    const last = smallFrameAt(this.#frames - 1, info);
    const kept = numbersIn(smallSpan(span, info)).map((frame) => info.temporalFactor * Math.min(frame, last));
    // Asked for together, since the decoder cannot step back once the next span has begun.
    const [made, inputs] = await Promise.all([shrinking, Promise.all(kept.map((frame) => this.#reader.pick([frame])))]);
    const ratio = samplingRatio("down", info.scale, from, smallSize(from, info));
    return withHeadroom(made, inputs, { from, to: format, ratio });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#reader[Symbol.asyncDispose]();
    if (this.reference !== this) await this.reference[Symbol.asyncDispose]();
  }

  async #shrink(method: Method, span: Span, context: Context, format?: FrameFormat): Promise<Frames> {
    const from = this.clip.video.format;
    const frames = await this.#reader.pick(framesToShrink(span, this.#frames, method.info));
    if (method.info.restorer.takes.cuts) {
      for (const cut of findCuts(frames.slice(0, this.#frames - span.start), from)) this.#cuts.add(span.start + cut);
    }
    return shrinkFrames(new StoredFrames(frames, from), method, context, span.count, format);
  }
}
