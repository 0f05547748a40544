import { codedFormat } from "../media/coded-format.ts";
import { isEightBitSdr } from "../media/conversion.ts";
import { atRate, type Encoding, type LossyEncoding, RESTORED_QP } from "../media/encoding.ts";
import type { MuxOptions } from "../media/media-io.ts";
import type { MediaFile, Span, VideoInfo } from "../video/clip.ts";
import { type Conversion, convertedFormat, convertFrame, describeConversion } from "../video/conversion.ts";
import { type FrameFormat, type Layout, sameSize } from "../video/frame.ts";
import { unroundTiming } from "../video/frame-rate.ts";
import { hasHdrMetadata } from "../video/hdr-metadata.ts";
import { hdrOf } from "../video/tone-map.ts";
import type { MediaContext } from "./context.ts";
import { PictureEncoder } from "./picture-encoder.ts";
import { type FrameStream, pullFrames } from "./pull-frames.ts";
import { commentToKeep } from "./tag.ts";

/** Restored frames, however they are made. */
export interface RestoredVideo extends Pick<MuxOptions, "tracksFrom" | "range" | "comment"> {
  video: VideoInfo;
  spans: Span[];
  /** Of the small video. */
  layout?: Layout;
  /** Gives what makes frames that are wanted in `format`. */
  maker(format: FrameFormat): FrameStream["make"];
}

export function restoredFrames({ video, spans, maker }: RestoredVideo, format: FrameFormat): FrameStream {
  return {
    task: "Restoring",
    video: { ...video, format, timing: unroundTiming(video.timing) },
    spans,
    make: maker(format),
  };
}

/** For a video that goes where only pictures can: names what its file holds beside them. */
export async function noteTracksLeftOut(
  { video, tracksFrom, comment }: RestoredVideo,
  target: string,
  context: MediaContext,
): Promise<void> {
  const names = tracksFrom ? await context.media.describeContents(tracksFrom, comment) : [];
  if (hasHdrMetadata(video.format)) names.push("the HDR10 metadata");
  if (names.length > 0) context.onNote?.(`Left out, since ${target} holds only pictures: ${names.join(", ")}`);
}

/** The same frames, converted once they are restored. */
export function convertRestored(
  restored: RestoredVideo,
  conversion: Conversion,
  { onNote }: MediaContext,
): RestoredVideo {
  const own = restored.video.format;
  const format = convertedFormat(own, conversion);
  if (format === own) return restored;
  const note = describeConversion("The restored video", own, format);
  if (note) onNote?.(note);
  const maker: RestoredVideo["maker"] = (wanted) => {
    const { width, height, layout } = wanted;
    const from = { ...own, width, height, layout };
    const make = restored.maker(from);
    return async (span) => (await make(span)).map((frame) => convertFrame(frame, from, wanted));
  };
  return { ...restored, video: { ...restored.video, format }, maker };
}

/** Near transparency: H.264, or HEVC for what that cannot keep. It is 4:4:4 only where an odd side rules out 4:2:0. */
export function usualRestoredEncoding(format: FrameFormat): LossyEncoding {
  const codec = isEightBitSdr(format) ? "h264" : "hevc";
  const chroma = format.width % 2 || format.height % 2 ? "444" : "420";
  return atRate({ codec, preset: "veryfast", chroma }, "qp", RESTORED_QP);
}

export function writeRestoredVideo<File extends MediaFile>(
  restored: RestoredVideo,
  encoding: Encoding,
  context: MediaContext<File>,
): Promise<File> {
  const { video, tracksFrom, range } = restored;
  const { audio, keepLocation, onNote } = context;
  const comment = restored.comment && (commentToKeep(restored.comment, keepLocation) ?? "");
  const format = codedFormat(video.format, video.format, encoding);
  if (!sameSize(format, video.format))
    onNote?.(`The encoder needs the picture padded to ${format.width}×${format.height}`);
  const encoder = new PictureEncoder({ ...restoredFrames(restored, format), costly: true }, context);
  return encoder.encode(encoding, { tracksFrom, range, comment, audio, keepLocation, onNote });
}

/** In the small video's own layout, or in 4:4:4 if that is RGB. */
export async function writeRestoredPlanes<File extends MediaFile>(
  restored: RestoredVideo,
  context: MediaContext<File>,
): Promise<File> {
  const { video, layout = "rgba" } = restored;
  await noteTracksLeftOut(restored, "Y4M", context);
  const hdr = hdrOf(video.format);
  if (hdr) context.onNote?.(`Y4M cannot say that the video is HDR (${hdr}), so whatever reads it must be told`);
  const stream = restoredFrames(restored, { ...video.format, layout: layout === "rgba" ? "yuv444p" : layout });
  return context.media.writeY4m({ video: stream.video, frames: pullFrames(stream, context), signal: context.signal });
}
