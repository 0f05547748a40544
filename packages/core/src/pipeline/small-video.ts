import { cut, type Group } from "../backend.ts";
import { codedFormat } from "../codec.ts";
import { InputError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import { type Clip, ClipReader, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { type Bytes, type FrameFormat, rgbaFormat, sameSize } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import { type Context, type Method, restore, scalesPlanes, smallFrameCount, smallSize } from "./stages.ts";
import { readTag, type Tag } from "./tag.ts";
import type { Restoration } from "./write.ts";

export function requireTag(clip: Clip): Tag {
  const tag = readTag(clip);
  if (tag) return tag;
  throw new InputError(`${clip.name} has no Rescale tag, so it cannot be restored: only an unedited export can`);
}

/** The restoring side. It knows nothing but the exported file and the model that its tag names. */
export class SmallVideo implements AsyncDisposable {
  /** The clip that this one restores to. */
  readonly original: VideoInfo;
  readonly spans: Span[];
  readonly method: Method;
  readonly #reader: ClipReader;
  /** The frames read last, by number. Showing, restoring and the next window want them again, and a decoder cannot step back. */
  #recent = new Map<number, Bytes>();

  constructor(
    readonly clip: Clip,
    model: Model,
  ) {
    const tag = requireTag(clip);
    const { width, height, frames, matrix, fullRange, ...rest } = tag.source;
    this.original = { ...rest, format: { ...rgbaFormat({ width, height }), matrix, fullRange } };
    checkAgainstTag(clip, model, tag, this.original);
    this.method = { model, settings: tag.codec };
    this.spans = spansOf(frames, model.info.framesPerGroup);
    this.#reader = new ClipReader(clip);
  }

  /** The small frames behind a span of the original's, fillers included. */
  read({ start, count }: Span, context: Context): Promise<Group> {
    return this.#read(
      { start, count: smallFrameCount(count, this.method.model.info) },
      context,
      this.clip.video.format,
    );
  }

  /** Another `model` gives a plain upscale of the same frames. */
  async restore(span: Span, context: Context, model = this.method.model): Promise<Group> {
    const method = { ...this.method, model };
    const { format } = this.original;
    const coded = { ...this.clip.video.format, unconverted: scalesPlanes(method) };
    const { contextFrames, framesPerGroup } = model.info;
    const window = {
      start: span.start - contextFrames,
      count: Math.max(span.count, framesPerGroup) + 2 * contextFrames,
    };
    using small = await this.#read(window, context, coded);
    if (!coded.unconverted) return await restore(small, format, span.count, method, context);
    using planes = await restore(small, format, span.count, method, context);
    const large: FrameFormat = { ...coded, width: format.width, height: format.height, layout: "yuv444p" };
    return context.backend.upload(await context.backend.download(planes, large), { ...large, unconverted: false });
  }

  restoration(context: Context): Restoration {
    const { original: video, spans, clip } = this;
    return { video, spans, make: (span) => this.restore(span, context), audioFrom: clip.file };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#reader[Symbol.asyncDispose]();
  }

  /** Past the clip's ends, its first and last frames repeat. */
  async #read({ start, count }: Span, { backend }: Context, format: FrameFormat): Promise<Group> {
    const { info } = this.method.model;
    const last = frameCount(this.clip.video.timing) - 1;
    const frames: Bytes[] = [];
    for (let wanted = start; wanted < start + count; wanted++) {
      const number = Math.min(Math.max(wanted, 0), last);
      const frame = this.#recent.get(number) ?? (await this.#reader.read({ start: number, count: 1 }))[0];
      this.#recent.set(number, frame);
      frames.push(frame);
    }
    const isNear = (number: number): boolean =>
      Math.abs(number - start) < count + info.contextFrames + info.framesPerGroup;
    this.#recent = new Map([...this.#recent].filter(([number]) => isNear(number)));
    using coded = backend.upload(frames, format);
    return cut(backend, coded, smallSize(this.original.format, info));
  }
}

/** Editors keep a file's comment while they trim or resize its video. */
function checkAgainstTag({ name, video }: Clip, { info }: Model, tag: Tag, original: VideoInfo): void {
  const { id, version, hash, scale } = tag.model;
  if (info.id !== id || info.hash !== hash || info.spatialFactor !== scale) {
    throw new InputError(`${name} was made by ${id} version ${version} at ×${scale}, and only that model restores it`);
  }
  const size = codedFormat(smallSize(original.format, info), original.format, tag.codec);
  const frames = smallFrameCount(tag.source.frames, info);
  if (!sameSize(size, video.format) || frames !== frameCount(video.timing)) {
    throw new InputError(
      `${name} was cut off or edited after its export: its tag describes ${frames} frames of ` +
        `${size.width}×${size.height}, but it holds ${frameCount(video.timing)} of ` +
        `${video.format.width}×${video.format.height}`,
    );
  }
}
