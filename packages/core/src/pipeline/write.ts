import type { Group } from "../backend/group.ts";
import { atQp, type Container, codedFormat, LOSSLESS } from "../media/encoding.ts";
import type { EncodeRequest } from "../media/media-io.ts";
import { type Clip, type MediaFile, numbersIn, type Span, spansOf, type VideoInfo } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import { sameSize } from "../video/frame.ts";
import { unroundTiming } from "../video/frame-rate.ts";
import { frameCount } from "../video/timing.ts";
import type { MediaContext } from "./context.ts";
import { mindsCuts } from "./cuts.ts";
import { type FrameStream, pullFrames } from "./pull-frames.ts";
import { SourceVideo } from "./source-video.ts";
import { type Method, smallSize } from "./stages.ts";
import { formatTag, ownComment } from "./tag.ts";
import { isKept, smallTiming } from "./windows.ts";

function write<File extends MediaFile>(
  stream: FrameStream,
  request: Pick<EncodeRequest, "encoding" | "comment" | "extrasFrom">,
  context: MediaContext<File>,
): Promise<File> {
  const { media, signal, keepLocation, onNote } = context;
  const frames = pullFrames(stream, context);
  return media.encode({ ...request, video: stream.video, frames, keepLocation, onNote, signal });
}

/** Writes the self-restoring file. */
export async function writeSmallVideo<File extends MediaFile>(
  clip: Clip,
  method: Method,
  context: MediaContext<File>,
): Promise<File> {
  await using source = new SourceVideo(clip);
  return await encodeSmallVideo(source, method, context, { forExport: true });
}

/** Unless it is `forExport`, the file holds the picture alone, and its tag has neither a checksum nor cuts. */
export async function encodeSmallVideo<File extends MediaFile>(
  source: SourceVideo,
  method: Method,
  context: MediaContext<File>,
  { forExport }: { forExport?: boolean },
): Promise<File> {
  const { clip } = source;
  const { model, encoding } = method;
  const { info } = model;
  const original = { ...clip.video, timing: unroundTiming(clip.video.timing) };
  const { format, timing } = original;
  const video = {
    ...original,
    format: codedFormat(smallSize(format, info), format, encoding),
    timing: smallTiming(timing, info),
  };
  await using reader = new ClipReader(clip);
  // Full size must be the plain encode that it stands for, so its chroma is not even resampled.
  const isCodedAsStored =
    !info.changesSource && video.format.layout === format.layout && sameSize(video.format, format);
  const make: FrameStream["make"] = isCodedAsStored
    ? (span) => reader.pick(numbersIn(span).filter((frame) => isKept(frame, info)))
    : (span) => source.shrink(method, span, context);
  const fullTag = (checksum: string): string =>
    formatTag(method, original, { checksum, comment: ownComment(clip), cuts: mindsCuts(info) ? source.cuts : [] });
  return await write(
    { task: "Shrinking", video, spans: spansOf(frameCount(timing), info.framesPerGroup), make },
    forExport
      ? { encoding, comment: fullTag, extrasFrom: clip.file }
      : { encoding, comment: formatTag(method, original) },
    context,
  );
}

/** Restored frames, however they are made. */
export interface Restoration {
  video: VideoInfo;
  spans: Span[];
  make(span: Span): Promise<Group>;
  extrasFrom?: MediaFile;
  /** In place of that file's own. */
  comment?: string;
}

/** For a restoration that goes to a folder of pictures: names what its file holds beside them. */
export async function noteExtrasLeftOut({ extrasFrom, comment }: Restoration, context: MediaContext): Promise<void> {
  const extras = extrasFrom ? await context.media.extras(extrasFrom, comment) : [];
  if (extras.length > 0) context.onNote?.(`Left out, since a folder holds only pictures: ${extras.join(", ")}`);
}

/** MKV is lossless. MP4 is H.264 near transparency, in 4:4:4 only where an odd side rules out 4:2:0. */
export function writeRestoredVideo<File extends MediaFile>(
  { video, spans, make, extrasFrom, comment }: Restoration,
  container: Container,
  context: MediaContext<File>,
): Promise<File> {
  const odd = video.format.width % 2 === 1 || video.format.height % 2 === 1;
  const encoding =
    container === "mkv" ? LOSSLESS : atQp({ codec: "h264", preset: "veryfast", chroma: odd ? "444" : "420" }, 12);
  const format = codedFormat(video.format, video.format, encoding);
  const coded = { ...video, format, timing: unroundTiming(video.timing) };
  return write({ task: "Restoring", video: coded, spans, make }, { encoding, extrasFrom, comment }, context);
}
