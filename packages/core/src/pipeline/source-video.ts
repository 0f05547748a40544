import { drain } from "../backend/backend.ts";
import type { Group } from "../backend/group.ts";
import { type Clip, numbersIn, type Span } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import type { Bytes, FrameFormat } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import type { Context } from "./context.ts";
import { findCuts, mindsCuts } from "./cuts.ts";
import { hasHeadroom, withHeadroom } from "./headroom.ts";
import { channelsFor, type Method, shrinkGroup } from "./stages.ts";
import { framesToShrink, smallFrameAt, smallSpan } from "./windows.ts";

/** The shrinking side: a full-size clip, read in groups. */
export class SourceVideo implements AsyncDisposable {
  readonly #reader: ClipReader;
  readonly #frames: number;
  readonly #cuts = new Set<number>();

  constructor(readonly clip: Clip) {
    this.#reader = new ClipReader(clip);
    this.#frames = frameCount(clip.video.timing);
  }

  /** The first frame of each new shot, in what has been shrunk so far by a model that `mindsCuts`. */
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

  /** In RGB. */
  async read(span: Span, { backend }: Context): Promise<Group> {
    return backend.upload(await this.frames(span), this.clip.video.format);
  }

  /** The small frames of a span, before they are encoded. */
  async shrink(method: Method, span: Span, context: Context): Promise<Group> {
    const { format } = this.clip.video;
    const { info } = method.model;
    const frames = await this.#reader.pick(framesToShrink(span, this.#frames, info));
    if (mindsCuts(info)) {
      for (const cut of findCuts(frames.slice(0, this.#frames - span.start), format)) this.#cuts.add(span.start + cut);
    }
    using group = context.backend.upload(frames, format, channelsFor(method, "down"));
    return await shrinkGroup(group, method, context, span.count);
  }

  /** The same in `format`, for the encoder. */
  async smallFrames(method: Method, span: Span, format: FrameFormat, context: Context): Promise<Bytes[]> {
    const { format: from } = this.clip.video;
    const { model } = method;
    const shrinking = drain(context.backend, this.shrink(method, span, context), format);
    if (channelsFor(method, "down") === "yuv" || !hasHeadroom(from, format)) return shrinking;
    const last = smallFrameAt(this.#frames - 1, model.info);
    const kept = numbersIn(smallSpan(span, model.info)).map(
      (frame) => model.info.temporalFactor * Math.min(frame, last),
    );
    // Asked for together, since the decoder cannot step back once the next span has begun.
    const [made, inputs] = await Promise.all([shrinking, Promise.all(kept.map((frame) => this.#reader.pick([frame])))]);
    return withHeadroom(made, inputs, { direction: "down", from, to: format, large: from, model }, context);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#reader[Symbol.asyncDispose]();
  }
}
