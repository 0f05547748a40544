import { codedFormat } from "../media/coded-format.ts";
import { encoderOf } from "../media/encoders.ts";
import { DEFAULT_QP, type Encoding, isLossy } from "../media/encoding.ts";
import { qpOfStream, statesItsQp } from "../media/quantiser.ts";
import { filterModel } from "../model/filters.ts";
import { framesPerGroup, type ModelInfo } from "../model/model.ts";
import { type Clip, excerpt, type MediaFile, spansOf, type VideoInfo } from "../video/clip.ts";
import { unroundTiming } from "../video/frame-rate.ts";
import { frameCount } from "../video/timing.ts";
import { concerning, type MediaContext } from "./context.ts";
import type { Method } from "./method.ts";
import { PictureEncoder } from "./picture-encoder.ts";
import type { FrameStream } from "./pull-frames.ts";
import { SourceVideo } from "./source-video.ts";
import { commentToKeep, downscalerOf, formatTag, ownComment } from "./tag.ts";
import { smallSize, smallTiming } from "./windows.ts";

/** What a tag names to restore its file. */
export interface Restoring {
  info: ModelInfo;
  /** What the model has learnt from the clip. */
  weights?: string;
}

/** The way from a source to its small video, under one method. */
export class SmallVideoWriter<File extends MediaFile> {
  readonly stream: FrameStream;
  readonly encoder: PictureEncoder<File>;
  readonly #original: VideoInfo;

  constructor(
    private readonly source: SourceVideo,
    private readonly method: Method,
    private readonly context: MediaContext<File>,
  ) {
    const { clip } = source;
    const { info } = method;
    this.#original = { ...clip.video, timing: unroundTiming(clip.video.timing) };
    const { format, timing } = this.#original;
    const coded = codedFormat(smallSize(format, info), format, method.encoding);
    // Chrome ignores a matrix and a range that come without the other two tags, and the player is for browsers.
    if (downscalerOf(info)) {
      coded.primaries ??= "bt709";
      coded.transfer ??= "bt709";
    }
    const video = { ...this.#original, format: coded, timing: smallTiming(timing, info) };
    this.stream = {
      task: "Shrinking",
      video,
      spans: spansOf(frameCount(timing), framesPerGroup(info)),
      make: (span) => source.smallFrames(method, span, coded, context),
    };
    this.encoder = new PictureEncoder({ ...this.stream, costly: info.shrinker.network !== undefined }, context);
  }

  /** It has neither a fingerprint nor cuts, nor the QP, which is then read from the stream. */
  plainTag(encoding: Encoding): string {
    return formatTag({ info: this.method.info, encoding }, this.#original);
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
    { info, weights }: Restoring = this.method,
  ): Promise<File> {
    const { media, signal, audio, keepLocation, onNote } = this.context;
    const { clip, cuts } = this.source;
    const needsQp = info.restorer.takes.qp && isLossy(encoding) && !statesItsQp(encoding);
    const [stream, quantisers] = await Promise.all([
      media.fingerprint(picture),
      needsQp ? media.quantisers(picture, signal) : undefined,
    ]);
    const method = { info, encoding, qp: quantisers && qpOfStream(quantisers) };
    const comment = formatTag(method, this.#original, {
      stream,
      weights,
      comment: commentToKeep(ownComment(clip), keepLocation),
      cuts: info.restorer.takes.cuts ? cuts : [],
    });
    const tracks = { tracksFrom: clip.file, range: clip.range, audio, keepLocation, onNote };
    return media.remux(picture, encoderOf(encoding).container, { ...tracks, comment, signal });
  }
}

/** Writes the self-restoring file. */
export async function writeSmallVideo<File extends MediaFile>(
  clip: Clip,
  method: Method,
  context: MediaContext<File>,
): Promise<File> {
  await using source = new SourceVideo(clip);
  const writer = new SmallVideoWriter(source, await withQpOfBitrate(clip, method, context), context);
  return await writer.export(await writer.encode());
}

const PROBED_FRAMES = 30;

/** A network that shrinks wants the QP before there is a stream, and a bitrate says nothing of it. */
export function lacksQp({ info, encoding, qp }: Method): boolean {
  return encoding.rate.mode === "bitrate" && info.shrinker.takes.qp !== undefined && qp === undefined;
}

/** A plainly shrunk stretch of the clip shows the QP that its bitrate gives. */
export async function withQpOfBitrate(clip: Clip, method: Method, context: MediaContext): Promise<Method> {
  const { info, encoding } = method;
  if (!lacksQp(method)) return method;
  const total = frameCount(clip.video.timing);
  const count = Math.min(total, PROBED_FRAMES);
  await using source = new SourceVideo(excerpt(clip, { start: (total - count) >> 1, count }));
  const probing = { ...concerning("a sample, to find the QP", context), onNote: undefined };
  const writer = new SmallVideoWriter(source, { ...filterModel("lanczos", info.scale), encoding }, probing);
  return {
    ...method,
    qp: qpOfStream(await context.media.quantisers(await writer.encode(), context.signal)) ?? DEFAULT_QP,
  };
}
