import type { Group } from "@rescale/core/backend";
import { conversionFor, type EncoderName } from "@rescale/core/media";
import { chainOf, identityOf } from "@rescale/core/model";
import { type Context, conditionsOf, type Method, SourceVideo, smallSpan } from "@rescale/core/pipeline";
import {
  type Clip,
  ClipReader,
  type Conversion,
  convertClip,
  describeDepth,
  excerpt,
  type Span,
} from "@rescale/core/video";
import { type CachedFrame, FrameCache, hdrTransferOf, pictureOf } from "./frame-cache.ts";

const MB = 2 ** 20;

/** Room for a few groups of every track even where frames are huge, or the playhead's group would evict itself. */
export function pictureCache({ format }: Clip["video"]): FrameCache {
  return new FrameCache(Math.max(1024 * MB, 24 * 4 * format.width * format.height), hdrTransferOf(format));
}

/** A source clip with what is known of it whatever the codec, so that a change of codec shrinks nothing again. */
export class CachedSource extends SourceVideo {
  readonly pictures: FrameCache;
  #playhead = 0;
  #sample?: { span: Span; source: CachedSource };
  readonly #converted = new Map<string, CachedSource>();
  /** Apart from the pictures, which are sixteen times larger and would push these out. */
  readonly #shrunk = new FrameCache(512 * MB);
  /** The work and the viewer move through the clip apart, so the viewer has a decoder of its own. */
  readonly #viewReader: ClipReader;

  constructor(clip: Clip) {
    super(clip);
    this.pictures = pictureCache(clip.video);
    this.#viewReader = new ClipReader(clip);
  }

  /** For work that shows its progress in the viewer. */
  get playhead(): number {
    return this.#playhead;
  }

  set playhead(frame: number) {
    this.#playhead = frame;
    for (const converted of this.#converted.values()) converted.playhead = frame;
    if (!this.#sample) return;
    const { span, source } = this.#sample;
    source.playhead = Math.min(Math.max(frame - span.start, 0), span.count - 1);
  }

  /** As it goes to this encoder. Each conversion is a source of its own, so no result of one is taken for another's. */
  convertedFor(encoder: EncoderName, asked: Conversion): CachedSource {
    const clip = convertClip(this.clip, conversionFor(this.clip.video.format, encoder, asked));
    if (clip === this.clip) return this;
    const key = describeDepth(clip.video.format);
    const converted = this.#converted.get(key) ?? new CachedSource(clip);
    this.#converted.set(key, converted);
    converted.playhead = this.#playhead;
    return converted;
  }

  /** The latest one is kept, with all that is known of it. */
  sample(span: Span): CachedSource {
    if (this.#sample?.span.start === span.start) return this.#sample.source;
    void this.#sample?.source[Symbol.asyncDispose]();
    this.#sample = { span, source: new CachedSource(excerpt(this.clip, span)) };
    return this.#sample.source;
  }

  async picture(frame: number): Promise<CachedFrame> {
    const cached = this.pictures.get("source", frame);
    if (cached) return cached;
    const [bytes] = await this.#viewReader.read({ start: frame, count: 1 });
    return this.pictures.set("source", frame, pictureOf(bytes, this.clip.video.format));
  }

  hasShrunk(method: Method, span: Span): boolean {
    return this.#shrunk.has(cacheNameOf(method), smallSpan(span, method.info).start);
  }

  override async shrink(method: Method, span: Span, context: Context): Promise<Group> {
    const { backend } = context;
    const { info } = method;
    const place = smallSpan(span, info);
    const cached = this.#shrunk.recall(cacheNameOf(method), place, backend);
    if (cached) return cached;
    const small = await super.shrink(method, span, context);
    // Without a network, frames are quicker to make again than to keep.
    if (info.shrinker.network) await this.#shrunk.keep(cacheNameOf(method), place.start, small, backend);
    return small;
  }

  override async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([
      super[Symbol.asyncDispose](),
      this.#viewReader[Symbol.asyncDispose](),
      this.#sample?.source[Symbol.asyncDispose](),
      ...Array.from(this.#converted.values(), (converted) => converted[Symbol.asyncDispose]()),
    ]);
  }
}

/** A model that is told the QP shrinks differently for each. */
function cacheNameOf(method: Method): string {
  const { info } = method;
  return [identityOf(chainOf(info)), info.shrinker.takes.qp && conditionsOf(method).qp].join();
}
