import { cut, framesOf, type Group } from "../backend.ts";
import type { Model } from "../model/model.ts";
import { type Clip, ClipReader, type MediaFile, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import type { FrameFormat } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import { originOf } from "./origin.ts";
import { type Context, type Method, restore, scalesPlanes, smallSize } from "./stages.ts";
import { isKept, smallFrameAt, smallSpan, windowToRestore } from "./windows.ts";
import type { Restoration } from "./write.ts";

async function close(opening: Promise<ClipReader> | undefined): Promise<void> {
  await (await opening?.catch(() => undefined))?.[Symbol.asyncDispose]();
}

/** The restoring side. It knows nothing but a file, and the model that its tag names or else an upscaler. */
export class SmallVideo implements AsyncDisposable {
  /** The clip that this one restores to. */
  readonly original: VideoInfo;
  readonly spans: Span[];
  readonly method: Method;
  readonly #reader: ClipReader;
  #restored?: { reader: Promise<ClipReader>; signal: AbortSignal };

  constructor(
    readonly clip: Clip,
    model: Model,
  ) {
    const { original, settings } = originOf(clip, model);
    this.original = original;
    this.method = { model, settings };
    this.spans = spansOf(frameCount(original.timing), model.info.framesPerGroup);
    this.#reader = new ClipReader(clip);
  }

  /** The small frames behind a span of the original's, fillers included. */
  read(span: Span, context: Context): Promise<Group> {
    return this.#read(smallSpan(span, this.method.model.info), context, this.clip.video.format);
  }

  /** Another `model` gives a plain upscale of the same frames. */
  async restore(span: Span, context: Context, model = this.method.model): Promise<Group> {
    if (model.restoreClip) return this.#restoreFromClip(model.restoreClip, span, context);
    const method = { ...this.method, model };
    const { format } = this.original;
    const coded = { ...this.clip.video.format, unconverted: scalesPlanes(method) };
    using small = await this.#read(windowToRestore(span, model.info), context, coded);
    if (!coded.unconverted) return await restore(small, format, span.count, method, context);
    using planes = await restore(small, format, span.count, method, context);
    const large: FrameFormat = { ...coded, width: format.width, height: format.height, layout: "yuv444p" };
    return context.backend.upload(await context.backend.download(planes, large), { ...large, unconverted: false });
  }

  restoration(context: Context): Restoration {
    const { original: video, spans, clip } = this;
    return { video, spans, make: (span) => this.restore(span, context), audioFrom: clip.file };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#reader[Symbol.asyncDispose]();
    await close(this.#restored?.reader);
    this.#restored = undefined;
  }

  /** Past the clip's ends, its first and last frames repeat. */
  async #read(span: Span, { backend }: Context, format: FrameFormat): Promise<Group> {
    const last = frameCount(this.clip.video.timing) - 1;
    const frames = await this.#reader.pick(numbersIn(span).map((frame) => Math.min(Math.max(frame, 0), last)));
    using coded = backend.upload(frames, format);
    return cut(backend, coded, smallSize(this.original.format, this.method.model.info));
  }

  /** Kept frames come from the file itself, since the pass may have changed their colours. */
  async #restoreFromClip(restoreClip: NonNullable<Model["restoreClip"]>, span: Span, context: Context): Promise<Group> {
    const { backend, signal } = context;
    const { info } = this.method.model;
    // A cancel ends the pass for good.
    if (this.#restored?.signal !== signal) {
      const restoring = close(this.#restored?.reader).then(() => restoreClip(this.clip.file as MediaFile, context));
      this.#restored = { reader: restoring.then((clip) => new ClipReader(clip)), signal };
    }
    const reader = await this.#restored.reader;
    using kept = await this.read(span, context);
    using coded = backend.upload(await reader.read(span), reader.clip.video.format);
    using made = cut(backend, coded, this.original.format);
    return backend.gather(
      framesOf(made).map((own) =>
        isKept(own.frame, info) ? { group: kept, frame: smallFrameAt(own.frame, info) } : own,
      ),
    );
  }
}
