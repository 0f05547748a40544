import type { Group } from "../backend.ts";
import { type CodecSettings, codedFormat, type EncodeJob } from "../codec.ts";
import { type Clip, ClipReader, type MediaFile, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { type Bytes, sameSize } from "../video/frame.ts";
import { extendTiming, frameCount, thinTiming } from "../video/timing.ts";
import { type Context, type Method, scalesPlanes, shrink, smallSize } from "./stages.ts";
import { formatTag, makersOf } from "./tag.ts";
import { framesToShrink, isKept, smallFrameCount } from "./windows.ts";

/** Makes the group for a span of the source's frames. */
export type GroupMaker = (span: Span) => Promise<Group>;

interface Production {
  task: string;
  /** Its format is the one that the frames are wanted in. */
  video: VideoInfo;
  spans: Span[];
  /** Gives a group, or frames that are in the wanted format already. */
  make(span: Span): Promise<Group | Bytes[]>;
}

const framesIn = (spans: Span[]): number => spans.reduce((sum, { count }) => sum + count, 0);

/**
 * Makes one group ahead of those that are asked for. So decoding, the model and encoding overlap, and memory does not
 * grow with the clip.
 */
export async function* pullFrames({ task, video, spans, make }: Production, context: Context): AsyncGenerator<Bytes> {
  const { backend, signal, onProgress } = context;
  const total = framesIn(spans);
  async function framesOf(span: Span): Promise<Bytes[]> {
    signal.throwIfAborted();
    const made = await make(span);
    if (Array.isArray(made)) return made;
    using group = made;
    return await backend.download(group, video.format);
  }
  function start(span: Span | undefined): Promise<Bytes[]> {
    const frames = span ? framesOf(span) : Promise.resolve([]);
    // Its fault is heard when its turn comes.
    frames.catch(() => {});
    return frames;
  }
  let ahead = start(spans.at(0));
  try {
    for (const [index, span] of spans.entries()) {
      signal.throwIfAborted();
      onProgress({ task, done: span.start, total });
      const frames = ahead;
      ahead = start(spans.at(index + 1));
      yield* await frames;
    }
  } finally {
    await ahead.catch(() => {});
  }
}

function write<File extends MediaFile>(
  job: Production & Pick<EncodeJob, "settings" | "comment" | "audioFrom">,
  context: Context<File>,
): Promise<File> {
  return context.codec.encode({ ...job, frames: pullFrames(job, context), signal: context.signal });
}

/** Writes the self-restoring file. A caller that already has the small frames passes `make`. */
export async function writeSmallVideo<File extends MediaFile>(
  source: Clip,
  method: Method,
  context: Context<File>,
  make?: GroupMaker,
): Promise<File> {
  const { model, settings } = method;
  const { format, ...rest } = source.video;
  const { width, height, matrix, fullRange } = format;
  const { temporalFactor, framesPerGroup } = model.info;
  const frames = frameCount(rest.timing);
  const coded = codedFormat(smallSize(format, model.info), format, settings);
  await using reader = new ClipReader(source);
  async function shrinkSpan(span: Span, from = format): Promise<Group> {
    using group = context.backend.upload(await reader.pick(framesToShrink(span, frames, model.info)), from);
    return await shrink(group, method, context, span.count);
  }
  async function codedFrames(span: Span): Promise<Group | Bytes[]> {
    if (format.layout === "rgba" || coded.layout === "rgba") return (make ?? shrinkSpan)(span);
    // Full size must be the plain encode that it stands for, so it never goes through RGB.
    if (!model.info.changesSource && coded.layout === format.layout && sameSize(coded, format))
      return reader.pick(numbersIn(span).filter((frame) => isKept(frame, model.info)));
    if (model.info.changesSource && !scalesPlanes(method)) return (make ?? shrinkSpan)(span);
    using planes = await shrinkSpan(span, { ...format, unconverted: true });
    return await context.backend.download(planes, { ...coded, unconverted: true });
  }
  return await write(
    {
      task: "Shrinking",
      video: {
        ...rest,
        format: coded,
        timing: extendTiming(thinTiming(rest.timing, temporalFactor), smallFrameCount(frames, model.info)),
      },
      spans: spansOf(frames, framesPerGroup),
      make: codedFrames,
      settings,
      comment: formatTag({
        ...makersOf(model),
        blur: model.info.blur,
        codec: settings,
        source: { width, height, frames, matrix, fullRange, ...rest },
      }),
      audioFrom: source.file,
    },
    context,
  );
}

export type RestoredContainer = "mp4" | "mkv";

/** Restored frames, however they are made. */
export interface Restoration {
  video: VideoInfo;
  spans: Span[];
  make: GroupMaker;
  audioFrom?: MediaFile;
}

/** MKV is lossless. MP4 is H.264 near transparency, in 4:4:4 only where an odd side rules out 4:2:0. */
export function writeRestoredVideo<File extends MediaFile>(
  { video, ...restoration }: Restoration,
  container: RestoredContainer,
  context: Context<File>,
): Promise<File> {
  const odd = video.format.width % 2 === 1 || video.format.height % 2 === 1;
  const settings: CodecSettings =
    container === "mkv"
      ? { codec: "lossless" }
      : { codec: "h264", qp: 12, preset: "veryfast", chroma: odd ? "444" : "420" };
  const format = codedFormat(video.format, video.format, settings);
  return write({ ...restoration, task: "Restoring", video: { ...video, format }, settings }, context);
}
