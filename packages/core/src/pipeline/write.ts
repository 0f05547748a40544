import type { Group } from "../backend/group.ts";
import { atQp, type Container, codedFormat, LOSSLESS } from "../media/encoding.ts";
import type { EncodeRequest } from "../media/media-io.ts";
import { type Clip, type MediaFile, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import { sameSize } from "../video/frame.ts";
import { extendTiming, frameCount, thinTiming } from "../video/timing.ts";
import type { MediaContext } from "./context.ts";
import { type FrameStream, pullFrames } from "./pull-frames.ts";
import { SourceVideo } from "./source-video.ts";
import { type Method, smallSize } from "./stages.ts";
import { formatTag } from "./tag.ts";
import { isKept, smallFrameCount } from "./windows.ts";

/** Makes the group for a span of the source's frames. */
export type GroupMaker = (span: Span) => Promise<Group>;

function write<File extends MediaFile>(
  stream: FrameStream,
  request: Pick<EncodeRequest, "encoding" | "comment" | "audioFrom">,
  context: MediaContext<File>,
): Promise<File> {
  const { media, signal } = context;
  return media.encode({ ...request, video: stream.video, frames: pullFrames(stream, context), signal });
}

/** Writes the self-restoring file. A caller that keeps small frames passes `shrink`. */
export async function writeSmallVideo<File extends MediaFile>(
  clip: Clip,
  method: Method,
  context: MediaContext<File>,
  shrink?: GroupMaker,
): Promise<File> {
  const { model, encoding } = method;
  const { info } = model;
  const { format, timing } = clip.video;
  const frames = frameCount(timing);
  const video = {
    ...clip.video,
    format: codedFormat(smallSize(format, info), format, encoding),
    timing: extendTiming(thinTiming(timing, info.temporalFactor), smallFrameCount(frames, info)),
  };
  await using source = new SourceVideo(clip);
  await using reader = new ClipReader(clip);
  // Full size must be the plain encode that it stands for, so its chroma is not even resampled.
  const isCodedAsStored =
    !info.changesSource && video.format.layout === format.layout && sameSize(video.format, format);
  const make: FrameStream["make"] = isCodedAsStored
    ? (span) => reader.pick(numbersIn(span).filter((frame) => isKept(frame, info)))
    : (shrink ?? ((span) => source.shrink(method, span, context)));
  return await write(
    { task: "Shrinking", video, spans: spansOf(frames, info.framesPerGroup), make },
    { encoding, comment: formatTag(method, clip.video), audioFrom: clip.file },
    context,
  );
}

/** Restored frames, however they are made. */
export interface Restoration {
  video: VideoInfo;
  spans: Span[];
  make: GroupMaker;
  audioFrom?: MediaFile;
}

/** MKV is lossless. MP4 is H.264 near transparency, in 4:4:4 only where an odd side rules out 4:2:0. */
export function writeRestoredVideo<File extends MediaFile>(
  { video, spans, make, audioFrom }: Restoration,
  container: Container,
  context: MediaContext<File>,
): Promise<File> {
  const odd = video.format.width % 2 === 1 || video.format.height % 2 === 1;
  const encoding =
    container === "mkv" ? LOSSLESS : atQp({ codec: "h264", preset: "veryfast", chroma: odd ? "444" : "420" }, 12);
  const format = codedFormat(video.format, video.format, encoding);
  return write({ task: "Restoring", video: { ...video, format }, spans, make }, { encoding, audioFrom }, context);
}
