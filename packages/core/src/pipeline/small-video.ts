import { drain, type Frames, groupOf, StoredFrames, select, toGroup } from "../backend/frames.ts";
import type { Group } from "../backend/group.ts";
import { isLossy } from "../media/encoding.ts";
import { qpOfStream, statesItsQp } from "../media/quantiser.ts";
import { samplingRatio } from "../model/filters.ts";
import type { Restorer } from "../model/half.ts";
import { framesPerGroup, isUpscaler, type Model, type ModelInfo } from "../model/model.ts";
import { RecentFrames } from "../model/recent-frames.ts";
import { unpackWeights } from "../model/weight-change.ts";
import { RescaleError } from "../support/errors.ts";
import { type Clip, type Damage, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import { atDepth } from "../video/depth.ts";
import type { Bytes, FrameFormat, Size } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import type { Context, MediaContext } from "./context.ts";
import { standInsFor } from "./cuts.ts";
import { checkExport, placesOfFrames } from "./damage.ts";
import { hasHeadroom, withHeadroom } from "./headroom.ts";
import { InterpolatedVideo } from "./interpolated-video.ts";
import { conditionsOf, type Method } from "./method.ts";
import { type Origin, originOf } from "./origin.ts";
import { ownComment, tagNames } from "./tag.ts";
import { isKept, smallFrameAt, smallSpan, smallTiming, windowToRestore } from "./windows.ts";
import type { RestoredVideo } from "./write-restored.ts";

/** The restoring side. It knows nothing but a file, and the model that its tag names or else an upscaler. */
export class SmallVideo implements AsyncDisposable {
  /** The clip that this one restores to. */
  readonly original: VideoInfo;
  readonly spans: Span[];
  /** Its restorer has the weights that the file carries. */
  readonly method: Method;
  /** The clip's own, or what `check` has found and ignored. */
  damage?: Damage;
  readonly #reader: ClipReader;
  readonly #origin: Origin;
  /** For each frame of the small video, the one of the clip that holds it. */
  readonly #places: number[];
  readonly #standIns: Map<number, number>;
  readonly #adapted?: Restorer & Disposable;
  readonly #recent = new RecentFrames();
  readonly #interpolated: InterpolatedVideo;
  /** Set once the file has been checked. */
  #told?: Pick<Method, "qp">;

  /** `cuts` are for a file whose tag was written before they were known. */
  constructor(
    readonly clip: Clip,
    model: Model,
    cuts?: number[],
  ) {
    const { info, restorer } = model;
    this.#origin = originOf(clip, info);
    const { original, encoding, tag } = this.#origin;
    this.original = original;
    this.damage = clip.damage;
    if (tag?.weights !== undefined && tagNames(tag, info)) {
      const { adaptable } = restorer;
      if (!adaptable)
        throw new RescaleError("not-restorable", `${clip.name} carries weights that its model cannot take`);
      this.#adapted = adaptable.adapted(unpackWeights(tag.weights, adaptable.weights, clip.name));
    }
    this.method = { ...model, restorer: this.#adapted ?? restorer, encoding, qp: undefined };
    this.spans = spansOf(frameCount(original.timing), framesPerGroup(info));
    this.#reader = new ClipReader(clip);
    this.#places = placesOfFrames(tag ? smallTiming(original.timing, info) : clip.video.timing, clip.video.timing);
    this.#standIns = standInsFor(cuts ?? tag?.cuts ?? [], frameCount(original.timing));
    this.#interpolated = new InterpolatedVideo(clip, original.format);
  }

  /** Refuses an export that is damaged, and reads the stream's QP if the restorer takes it. It looks only once. */
  async check(context: MediaContext): Promise<void> {
    if (this.#told) return;
    const { tag, encoding, isOwnEncoding } = this.#origin;
    const { isEncodedAgain, fault } = tag ? await checkExport(this.clip, tag, context) : {};
    const frames = frameCount(this.clip.video.timing);
    if (fault) this.damage ??= { message: fault, frames, expectedFrames: frames };
    const isAsExported = tag && !isEncodedAgain && isOwnEncoding;
    const { file, name } = this.clip;
    const isStated = !isLossy(encoding) || (isAsExported && (statesItsQp(encoding) || tag.qp !== undefined));
    const { info } = this.method;
    // An upscaler is told a usual QP for any clip.
    if (isStated || !info.restorer.takes.qp || (isUpscaler(info) && !tag)) {
      this.#told = { qp: tag?.qp };
      return;
    }
    this.#told = { qp: file ? qpOfStream(await context.media.quantisers(file, context.signal)) : undefined };
    if (this.#told.qp === undefined)
      context.onNote?.(`The QP of ${name} cannot be read, so the model is told QP ${conditionsOf(this.method).qp}`);
  }

  /** The small frames behind a span of the original's, fillers included, in RGB. */
  async read(span: Span, { backend }: Context): Promise<Group> {
    return toGroup(backend, await this.#pick(smallSpan(span, this.method.info)), "rgb");
  }

  /** Another `model` restores the same frames in its own way, as a plain upscale does. */
  restore(span: Span, context: Context, model: Model = this.method): Promise<Group> {
    return groupOf(this.#restore(span, context, model));
  }

  /** The restored frames of a span, in `format`. `recall` is for a caller that may have their group already. */
  async frames(
    span: Span,
    format: FrameFormat,
    context: Context,
    model: Model = this.method,
    recall?: () => Promise<Group>,
  ): Promise<Bytes[]> {
    const { info } = model;
    const { stored, picture, tag } = this.#origin;
    if (format.depth !== stored.depth) {
      const own = { ...format, depth: stored.depth };
      return (await this.frames(span, own, context, model, recall)).map((frame) => atDepth(frame, own, format.depth));
    }
    const isRgb = info.restorer.channels === "rgb";
    // YUV that can stay YUV is better made afresh than taken from a group.
    const staysYuv = !isRgb && stored.layout !== "rgba" && format.layout !== "rgba";
    const restored = recall && !staysYuv ? recall() : this.#restore(span, context, model, format);
    const restoring = drain(context.backend, restored, format);
    if (!isRgb || !hasHeadroom(stored, format)) return restoring;
    // Asked for together, since the decoder cannot step back once the next span has begun.
    const picking = numbersIn(span).map(async (frame) => (await this.#pick(this.#spanAround(frame, info))).bytes);
    const [made, inputs] = await Promise.all([restoring, Promise.all(picking)]);
    const ratio = samplingRatio("up", info.scale, picture, this.original.format);
    const clipsColours = tag && tagNames(tag, info) && !tag.unclipped;
    return withHeadroom(made, inputs, { from: stored, to: format, ratio, clipsColours });
  }

  /** One of the small video's frames as a player gets it, which is with any padding. */
  async stored(frame: number): Promise<{ bytes: Bytes; format: FrameFormat }> {
    const { bytes, format } = await this.#pick({ start: frame, count: 1 });
    return { bytes: bytes[0], format };
  }

  /** The part of the small video's frames that is no padding. */
  get picture(): Size {
    return this.#origin.picture;
  }

  /** The small video's own kind of planes, at the original's size. */
  get enlargedFormat(): FrameFormat {
    const { width, height } = this.original.format;
    return { ...this.#origin.stored, width, height };
  }

  /** No frame is made before the export has passed its `check`. */
  restored(context: MediaContext): RestoredVideo {
    const { original: video, spans, clip } = this;
    let checked: Promise<void> | undefined;
    const maker: RestoredVideo["maker"] = (format) => {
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
      tracksFrom: clip.file,
      range: clip.range,
      comment: ownComment(clip) ?? "",
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#adapted?.[Symbol.dispose]();
    await this.#recent[Symbol.asyncDispose]();
    await this.#reader[Symbol.asyncDispose]();
    await this.#interpolated[Symbol.asyncDispose]();
  }

  /** Every restored frame is made here: the restorer takes its window of the small video, as that is stored. */
  async #run(span: Span, context: Context, model: Model, format?: FrameFormat): Promise<Frames> {
    const { width, height } = this.original.format;
    const place = windowToRestore(span, model.info);
    const window = {
      frames: this.#placesOf(place),
      recent: model === this.method ? this.#recent : undefined,
      interpolated: () => this.#interpolated.read(span, context.signal),
    };
    const conditions = { ...conditionsOf({ ...model, ...this.#told, encoding: this.method.encoding }), window };
    return model.restorer.run(
      await this.#pick(place),
      { width, height, count: span.count, format },
      conditions,
      context,
    );
  }

  /** Beside a cut, a frame of the same shot stands in for the restorer's own. It may be the next span's first. */
  async #restore(span: Span, context: Context, model: Model, format?: FrameFormat): Promise<Frames> {
    const shown = numbersIn(span).map((frame) => this.#shownAt(frame, model.info) - span.start);
    if (shown.every((frame, place) => frame === place)) return this.#run(span, context, model, format);
    using own = await this.#run(span, context, model, format);
    if (!shown.includes(span.count)) return select(context.backend, [own], shown);
    using next = await this.#run({ start: span.start + span.count, count: 1 }, context, model, format);
    return select(context.backend, [own, next], shown);
  }

  #shownAt(frame: number, { restorer }: ModelInfo): number {
    return restorer.takes.cuts ? (this.#standIns.get(frame) ?? frame) : frame;
  }

  /** The small frame that a frame of the original is restored from, or the two around a dropped one. */
  #spanAround(frame: number, info: ModelInfo): Span {
    const shown = this.#shownAt(frame, info);
    return { start: smallFrameAt(shown, info), count: isKept(shown, info) ? 1 : 2 };
  }

  /** Past the clip's ends, its first and last frames repeat. */
  #placesOf(span: Span): number[] {
    const last = this.#places.length - 1;
    return numbersIn(span).map((frame) => this.#places[Math.min(Math.max(frame, 0), last)]);
  }

  async #pick(span: Span): Promise<StoredFrames> {
    const { stored, picture } = this.#origin;
    return new StoredFrames(await this.#reader.pick(this.#placesOf(span)), stored, picture);
  }
}
