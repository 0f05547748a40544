import {
  type Clip,
  ClipReader,
  type Context,
  frameCount,
  framesToShrink,
  type Group,
  type Method,
  qpOf,
  type Span,
  shrink,
  shrinksWithNetwork,
  smallSpan,
  suggestBlur,
  toRgba,
} from "@rescale/core";
import { type CachedFrame, FrameCache } from "./frame-cache.ts";

const MB = 2 ** 20;

/** Room for a few groups of every track even where frames are huge, or the playhead's group would evict itself. */
export function pictureCache({ format }: Clip["video"]): FrameCache {
  return new FrameCache(Math.max(1024 * MB, 24 * 4 * format.width * format.height));
}

/** A source clip with what is known of it whatever the codec, so that a change of codec shrinks nothing again. */
export class Source implements AsyncDisposable {
  readonly pictures: FrameCache;
  /** Apart from the pictures, which are sixteen times larger and would push these out. */
  readonly #shrunk = new FrameCache(512 * MB);
  /** The work and the viewer move through the clip apart, so each has a decoder. */
  readonly #workReader: ClipReader;
  readonly #viewReader: ClipReader;
  #suggestedBlur?: Promise<number>;

  constructor(readonly clip: Clip) {
    this.pictures = pictureCache(clip.video);
    this.#workReader = new ClipReader(clip);
    this.#viewReader = new ClipReader(clip);
  }

  async picture(frame: number): Promise<CachedFrame> {
    const cached = this.pictures.get("source", frame);
    if (cached) return cached;
    const { format } = this.clip.video;
    const [bytes] = await this.#viewReader.read({ start: frame, count: 1 });
    const picture = { width: format.width, height: format.height, data: toRgba(bytes, format) };
    this.pictures.set("source", frame, picture);
    return picture;
  }

  suggestedBlur(): Promise<number> {
    this.#suggestedBlur ??= suggestBlur(this.clip);
    return this.#suggestedBlur;
  }

  async read(span: Span, { backend }: Context): Promise<Group> {
    return backend.upload(await this.#workReader.read(span), this.clip.video.format);
  }

  hasShrunk(method: Method, span: Span): boolean {
    return this.#shrunk.has(nameOf(method), smallSpan(span, method.model.info).start);
  }

  /** `frames` spares a second decoding to a caller that has read all that the model takes. */
  async shrink(method: Method, span: Span, context: Context, frames?: Group): Promise<Group> {
    const { backend } = context;
    const { info } = method.model;
    const place = smallSpan(span, info);
    const cached = this.#shrunk.recall(nameOf(method), place, backend);
    if (cached) return cached;
    const { format, timing } = this.clip.video;
    const numbers = framesToShrink(span, frameCount(timing), info);
    using read = frames ? undefined : backend.upload(await this.#workReader.pick(numbers), format);
    const small = await shrink((frames ?? read) as Group, method, context, span.count);
    // Without a network, frames are quicker to make again than to keep.
    if (shrinksWithNetwork(info)) await this.#shrunk.keep(nameOf(method), place.start, small, backend);
    return small;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([this.#workReader[Symbol.asyncDispose](), this.#viewReader[Symbol.asyncDispose]()]);
  }
}

/** A model that is told the QP shrinks differently for each. */
function nameOf({ model: { info }, settings }: Method): string {
  return [info.hash ?? info.id, info.qpRange && qpOf(settings)].join();
}
