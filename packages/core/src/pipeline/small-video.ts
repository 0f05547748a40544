import { cut, drain } from "../backend/backend.ts";
import { type Channels, framesOf, type Group } from "../backend/group.ts";
import { isLossy } from "../media/encoding.ts";
import { qpOfStream, statesItsQp } from "../media/quantiser.ts";
import { type FrameMaker, type Model, restoresInRgb } from "../model/model.ts";
import { RecentFrames } from "../model/recent-frames.ts";
import { unpackChange } from "../model/weight-change.ts";
import { RescaleError } from "../support/errors.ts";
import { type Clip, type Damage, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import type { Bytes, FrameFormat } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import type { Context, MediaContext } from "./context.ts";
import { mindsCuts, standInsFor } from "./cuts.ts";
import { checkExport, placesOfFrames } from "./damage.ts";
import { hasHeadroom, withHeadroom } from "./headroom.ts";
import { type Origin, originOf } from "./origin.ts";
import { channelsFor, conditionsOf, type Method, onPlanes, restoreGroup } from "./stages.ts";
import { ownComment, tagNames } from "./tag.ts";
import { isKept, smallFrameAt, smallSpan, smallTiming, windowToRestore } from "./windows.ts";
import type { Restoration } from "./write-restored.ts";

async function close(opening: Promise<ClipReader> | undefined): Promise<void> {
  await (await opening?.catch(() => undefined))?.[Symbol.asyncDispose]();
}

/** Scoring asks for a frame twice: as a group, and as planes. */
function rememberingLast(make: FrameMaker): FrameMaker {
  let last: { small: Bytes; made: Bytes } | undefined;
  return async (small, ...rest) => {
    const own = last?.small === small ? last : { small, made: await make(small, ...rest) };
    last = own;
    return own.made;
  };
}

/** The restoring side. It knows nothing but a file, and the model that its tag names or else an upscaler. */
export class SmallVideo implements AsyncDisposable {
  /** The clip that this one restores to. */
  readonly original: VideoInfo;
  readonly spans: Span[];
  readonly method: Method;
  /** The clip's own, or what `check` has found and ignored. */
  damage?: Damage;
  readonly #reader: ClipReader;
  readonly #origin: Origin;
  /** For each frame of the small video, the one of the clip that holds it. */
  readonly #places: number[];
  readonly #standIns: Map<number, number>;
  /** The model with the weights that the file carries. */
  readonly #adapted?: Model & Disposable;
  /** By the format that they make. */
  readonly #makers = new WeakMap<Model, Map<string, FrameMaker | undefined>>();
  readonly #recent = new RecentFrames();
  /** Set once the file has been checked. */
  #told?: Pick<Method, "qp">;
  #interpolated?: { reader: Promise<ClipReader>; signal: AbortSignal };

  /** `cuts` are for a file whose tag was written before they were known. */
  constructor(
    readonly clip: Clip,
    model: Model,
    cuts?: number[],
  ) {
    this.#origin = originOf(clip, model);
    const { original, encoding, tag } = this.#origin;
    this.original = original;
    this.damage = clip.damage;
    const { adaptable } = model;
    if (tag?.weights !== undefined && tagNames(tag, model.info)) {
      if (!adaptable)
        throw new RescaleError("not-restorable", `${clip.name} carries weights that its model cannot take`);
      this.#adapted = adaptable.changed(unpackChange(tag.weights, adaptable.weights, clip.name));
    }
    this.method = { model: this.#adapted ?? model, encoding };
    this.spans = spansOf(frameCount(original.timing), model.info.framesPerGroup);
    this.#reader = new ClipReader(clip);
    this.#places = placesOfFrames(
      tag ? smallTiming(original.timing, model.info) : clip.video.timing,
      clip.video.timing,
    );
    this.#standIns = standInsFor(cuts ?? tag?.cuts ?? [], frameCount(original.timing));
  }

  /** Refuses an export that is damaged, and reads the stream's QP if the model wants it. It looks only once. */
  async check(context: MediaContext): Promise<void> {
    if (this.#told) return;
    const { tag, encoding, isOwnEncoding } = this.#origin;
    const { isEncodedAgain, fault } = tag ? await checkExport(this.clip, tag, context) : {};
    const frames = frameCount(this.clip.video.timing);
    if (fault) this.damage ??= { message: fault, frames, expectedFrames: frames };
    const isAsExported = tag && !isEncodedAgain && isOwnEncoding;
    const { file, name } = this.clip;
    const isStated = !isLossy(encoding) || (isAsExported && (statesItsQp(encoding) || tag.qp !== undefined));
    // Upscalers were released with a usual QP for any clip.
    const { qpRange, kind } = this.method.model.info;
    if (isStated || !qpRange || (kind === "upscaler" && !tag)) {
      this.#told = { qp: tag?.qp };
      return;
    }
    this.#told = { qp: file ? qpOfStream(await context.media.quantisers(file, context.signal)) : undefined };
    if (this.#told.qp === undefined)
      context.onNote?.(`The QP of ${name} cannot be read, so the model is told QP ${conditionsOf(this.method).qp}`);
  }

  /** The small frames behind a span of the original's, fillers included, in RGB. */
  read(span: Span, context: Context): Promise<Group> {
    return this.#read(smallSpan(span, this.method.model.info), context, "rgb");
  }

  /** Another `model` gives a plain upscale of the same frames. */
  restore(span: Span, context: Context, model = this.method.model): Promise<Group> {
    return this.#restore(span, context, model, channelsFor({ ...this.method, model }, "up"));
  }

  /** The restored frames of a span, in `format`. `restore` is for a caller that may have their group already. */
  async frames(
    span: Span,
    format: FrameFormat,
    context: Context,
    model = this.method.model,
    restore = (): Promise<Group> => this.restore(span, context, model),
  ): Promise<Bytes[]> {
    const direct = this.#onPlanes(span, format, context, model);
    if (direct) return direct;
    const { stored, tag } = this.#origin;
    const isYuv = stored.layout !== "rgba" && format.layout !== "rgba";
    if (isYuv && !restoresInRgb(model.info))
      return drain(context.backend, this.#restore(span, context, model, "yuv"), format);
    if (!hasHeadroom(stored, format)) return drain(context.backend, restore(), format);
    // Asked for together, since the decoder cannot step back once the next span has begun.
    const [made, inputs] = await Promise.all([
      drain(context.backend, restore(), format),
      Promise.all(numbersIn(span).map((frame) => this.#pick(this.#spanAround(frame, model)))),
    ]);
    const clipsColours = tag && tagNames(tag, model.info) && !tag.unclipped;
    const step = { from: stored, to: format, large: this.original.format, model, clipsColours };
    return withHeadroom(made, inputs, { ...step, direction: "up" }, context);
  }

  /** One of the small video's frames as a player gets it, which is with any padding. */
  async stored(frame: number): Promise<{ bytes: Bytes; format: FrameFormat }> {
    const [bytes] = await this.#pick({ start: frame, count: 1 });
    return { bytes, format: this.#origin.stored };
  }

  /** The small video's own kind of planes, at the original's size. */
  get enlargedFormat(): FrameFormat {
    const { width, height } = this.original.format;
    return { ...this.#origin.stored, width, height };
  }

  /** No frame is made before the export has passed its `check`. */
  restoration(context: MediaContext): Restoration {
    const { original: video, spans, clip } = this;
    let checked: Promise<void> | undefined;
    const maker: Restoration["maker"] = (format) => {
      // It runs while the encoder starts, and the first frame tells of its fault.
      checked ??= this.check(context);
      checked.catch(() => {});
      return async (span) => {
        await checked;
        return this.frames(span, format, context);
      };
    };
    return {
      video,
      spans,
      maker,
      layout: this.#origin.stored.layout,
      extrasFrom: clip.file,
      range: clip.range,
      comment: ownComment(clip) ?? "",
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#adapted?.[Symbol.dispose]();
    await this.#recent[Symbol.asyncDispose]();
    await this.#reader[Symbol.asyncDispose]();
    await close(this.#interpolated?.reader);
    this.#interpolated = undefined;
  }

  #makerOf(format: FrameFormat, model: Model): FrameMaker | undefined {
    const makers = this.#makers.get(model) ?? new Map<string, FrameMaker | undefined>();
    const key = [format.width, format.height, format.layout, format.matrix, format.fullRange].join();
    if (!makers.has(key)) {
      const make = onPlanes("up", this.#origin.stored, format, this.original.format, { ...this.method, model });
      this.#makers.set(model, makers.set(key, make && rememberingLast(make)));
    }
    return makers.get(key);
  }

  /** Undefined unless the model can work on these planes as they are. */
  #onPlanes(span: Span, format: FrameFormat, context: Context, model: Model): Promise<Bytes[]> | undefined {
    const make = this.#makerOf(format, model);
    if (!make) return undefined;
    return this.#pick(span).then(async (frames) => {
      const made: Bytes[] = [];
      for (const frame of frames) made.push(await make(frame, context.backend, context.signal));
      return made;
    });
  }

  async #restore(span: Span, context: Context, model: Model, channels: Channels): Promise<Group> {
    if (model.info.usesInterpolation) return this.#interpolate(span, context, channels);
    const frames = numbersIn(span);
    if (!mindsCuts(model.info) || !frames.some((frame) => this.#standIns.has(frame)))
      return this.#run(span, context, model, channels);
    const shown = frames.map((frame) => (this.#standIns.get(frame) ?? frame) - span.start);
    using group = await this.#run(span, context, model, channels);
    const ahead = { start: span.start + span.count, count: 1 };
    using next = shown.includes(span.count) ? await this.#run(ahead, context, model, channels) : undefined;
    const restored = [...framesOf(group), ...(next ? framesOf(next) : [])];
    return context.backend.gather(shown.map((frame) => restored[frame]));
  }

  async #run(span: Span, context: Context, model: Model, channels: Channels): Promise<Group> {
    const planes = model.info.correctsUpscale && this.#onPlanes(span, this.enlargedFormat, context, model);
    if (planes) return context.backend.upload(await planes, this.enlargedFormat, "yuv");
    const method = { ...this.method, ...this.#told, model };
    const window = windowToRestore(span, model.info);
    using small = await this.#read(window, context, channels);
    return await restoreGroup(small, { ...this.original.format, count: span.count }, method, context, {
      frames: this.#placesOf(window),
      recent: model === this.method.model ? this.#recent : undefined,
    });
  }

  /** The small frame that a frame of the original is restored from, or the two around a dropped one. */
  #spanAround(frame: number, { info }: Model): Span {
    const shown = (mindsCuts(info) ? this.#standIns.get(frame) : undefined) ?? frame;
    return { start: smallFrameAt(shown, info), count: isKept(shown, info) ? 1 : 2 };
  }

  /** Past the clip's ends, its first and last frames repeat. */
  #placesOf(span: Span): number[] {
    const last = this.#places.length - 1;
    return numbersIn(span).map((frame) => this.#places[Math.min(Math.max(frame, 0), last)]);
  }

  #pick(span: Span): Promise<Bytes[]> {
    return this.#reader.pick(this.#placesOf(span));
  }

  async #read(span: Span, { backend }: Context, channels: Channels): Promise<Group> {
    using coded = backend.upload(await this.#pick(span), this.#origin.stored, channels);
    return cut(backend, coded, this.#origin.picture);
  }

  /** Kept frames come from the file itself, since the pass may have changed their colours. */
  async #interpolate(span: Span, context: Context, channels: Channels): Promise<Group> {
    const { backend, signal } = context;
    const { info } = this.method.model;
    const { name, interpolated } = this.clip;
    if (!interpolated) throw new RescaleError("not-restorable", `${name} is no video file, which minterpolate needs`);
    // A cancel ends the pass for good.
    if (this.#interpolated?.signal !== signal) {
      const opening = close(this.#interpolated?.reader).then(() => interpolated(signal));
      this.#interpolated = { reader: opening.then((clip) => new ClipReader(clip)), signal };
    }
    const reader = await this.#interpolated.reader;
    using kept = await this.#read(smallSpan(span, info), context, channels);
    using coded = backend.upload(await reader.pick(numbersIn(span)), reader.clip.video.format, channels);
    using made = cut(backend, coded, this.original.format);
    return backend.gather(
      framesOf(made).map((own) =>
        isKept(own.frame, info) ? { group: kept, frame: smallFrameAt(own.frame, info) } : own,
      ),
    );
  }
}
