import { codedFormat } from "../media/coded-format.ts";
import { encoderOf } from "../media/encoders.ts";
import { DEFAULT_QP, type Encoding, isLossy } from "../media/encoding.ts";
import { qpOfStream, statesItsQp } from "../media/quantiser.ts";
import { filterModel } from "../model/classical.ts";
import { type Model, shrinksWithNetwork } from "../model/model.ts";
import { type Clip, excerpt, type MediaFile, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import { type Bytes, sameSize } from "../video/frame.ts";
import { unroundTiming } from "../video/frame-rate.ts";
import { frameCount } from "../video/timing.ts";
import { concerning, type MediaContext } from "./context.ts";
import { mindsCuts } from "./cuts.ts";
import { PictureEncoder } from "./picture-encoder.ts";
import type { FrameStream } from "./pull-frames.ts";
import { SourceVideo } from "./source-video.ts";
import { type Method, onPlanes, smallSize } from "./stages.ts";
import { commentToKeep, formatTag, ownComment } from "./tag.ts";
import { isKept, smallTiming } from "./windows.ts";

/** What a tag names to restore its file. */
export interface Restoring {
  model: Model;
  /** What the model has learnt from the clip. */
  weights?: string;
}

/** The way from a source to its small video, under one method. */
export class SmallVideoWriter<File extends MediaFile> implements AsyncDisposable {
  readonly stream: FrameStream;
  readonly encoder: PictureEncoder<File>;
  readonly #original: VideoInfo;
  readonly #reader: ClipReader;

  constructor(
    private readonly source: SourceVideo,
    private readonly method: Method,
    private readonly context: MediaContext<File>,
  ) {
    const { clip } = source;
    const { info } = method.model;
    this.#original = { ...clip.video, timing: unroundTiming(clip.video.timing) };
    this.#reader = new ClipReader(clip);
    const { format, timing } = this.#original;
    const coded = codedFormat(smallSize(format, info), format, method.encoding);
    // Chrome ignores a matrix and a range that come without the other two tags, and the player is for browsers.
    const { primaries = "bt709", transfer = "bt709" } = clip.video;
    const tags = info.correctsUpscale && { primaries, transfer };
    const video = { ...this.#original, ...tags, format: coded, timing: smallTiming(timing, info) };
    this.stream = {
      task: "Shrinking",
      video,
      spans: spansOf(frameCount(timing), info.framesPerGroup),
      make: this.#maker(video),
    };
    this.encoder = new PictureEncoder({ ...this.stream, costly: shrinksWithNetwork(info) }, context);
  }

  /** It has neither a fingerprint nor cuts, nor the QP, which is then read from the stream. */
  plainTag(encoding: Encoding): string {
    return formatTag({ model: this.method.model, encoding }, this.#original);
  }

  /** The picture alone. */
  encode(): Promise<File> {
    const { encoding } = this.method;
    return this.encoder.encode(encoding, { comment: this.plainTag(encoding) });
  }

  /** Makes the self-restoring file of an encoded picture. */
  async export(
    picture: File,
    encoding = this.method.encoding,
    { model, weights }: Restoring = this.method,
  ): Promise<File> {
    const { media, signal, audio, keepLocation, onNote } = this.context;
    const { clip, cuts } = this.source;
    const needsQp = model.info.qpRange && isLossy(encoding) && !statesItsQp(encoding);
    const [stream, quantisers] = await Promise.all([
      media.fingerprint(picture),
      needsQp ? media.quantisers(picture, signal) : undefined,
    ]);
    const method = { model, encoding, qp: quantisers && qpOfStream(quantisers) };
    const comment = formatTag(method, this.#original, {
      stream,
      weights,
      comment: commentToKeep(ownComment(clip), keepLocation),
      cuts: mindsCuts(model.info) ? cuts : [],
    });
    const extras = { extrasFrom: clip.file, range: clip.range, audio, keepLocation, onNote };
    return media.repack(picture, encoderOf(encoding).container, { ...extras, comment, signal });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#reader[Symbol.asyncDispose]();
  }

  #maker({ format: coded }: VideoInfo): FrameStream["make"] {
    const { source, method, context } = this;
    const { info } = method.model;
    const { format } = this.#original;
    const kept = (span: Span): Promise<Bytes[]> =>
      this.#reader.pick(numbersIn(span).filter((frame) => isKept(frame, info)));
    // Full size must be the plain encode that it stands for, so its chroma is not even resampled.
    if (!info.changesSource && coded.layout === format.layout && sameSize(coded, format)) return kept;
    const shrink = info.changesSource && onPlanes("down", format, coded, format, method);
    if (!shrink) return (span) => source.smallFrames(method, span, coded, context);
    return async (span) =>
      Promise.all((await kept(span)).map((frame) => shrink(frame, context.backend, context.signal)));
  }
}

/** Writes the self-restoring file. */
export async function writeSmallVideo<File extends MediaFile>(
  clip: Clip,
  method: Method,
  context: MediaContext<File>,
): Promise<File> {
  await using source = new SourceVideo(clip);
  await using writer = new SmallVideoWriter(source, await withQpOfBitrate(clip, method, context), context);
  return await writer.export(await writer.encode());
}

const PROBED_FRAMES = 30;

/** A network that shrinks wants the QP before there is a stream, and a bitrate says nothing of it. */
export function lacksQp({ model: { info }, encoding, qp }: Method): boolean {
  return encoding.rate.mode === "bitrate" && info.qpRange !== null && shrinksWithNetwork(info) && qp === undefined;
}

/** A plainly shrunk stretch of the clip shows the QP that its bitrate gives. */
export async function withQpOfBitrate(clip: Clip, method: Method, context: MediaContext): Promise<Method> {
  const { model, encoding } = method;
  const { info } = model;
  if (!lacksQp(method)) return method;
  const total = frameCount(clip.video.timing);
  const count = Math.min(total, PROBED_FRAMES);
  await using source = new SourceVideo(excerpt(clip, { start: (total - count) >> 1, count }));
  const probing = { ...concerning("a sample, to find the QP", context), onNote: undefined };
  await using writer = new SmallVideoWriter(source, { model: filterModel("lanczos", info.scale), encoding }, probing);
  return {
    ...method,
    qp: qpOfStream(await context.media.quantisers(await writer.encode(), context.signal)) ?? DEFAULT_QP,
  };
}
