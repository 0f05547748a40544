import type { Container } from "../media/encoders.ts";
import type { Encoding } from "../media/encoding.ts";
import type { Fingerprint } from "../media/media-io.ts";
import type { Clip, MediaFile, VideoInfo } from "../video/clip.ts";
import { scaleSize } from "../video/frame.ts";
import type { FileContext } from "./context.ts";
import { commentToKeep, formatTag, ownComment } from "./tag.ts";
import type { Restoring } from "./write-small.ts";

export interface Retagging extends Restoring {
  /** What the encode restores to. */
  original: VideoInfo;
  /** Known for an export of ours. */
  encoding?: Encoding;
  stream?: Fingerprint;
  container: Container;
}

/** An export that holds the video stream of an encode's `file` as it is, and names what restores it. */
export function writeRetagged<File extends MediaFile>(
  encode: Clip,
  file: File,
  { info, weights, original, encoding, stream, container }: Retagging,
  { media, keepLocation, onNote, signal }: FileContext<File>,
): Promise<File> {
  const comment = formatTag({ info, encoding }, original, {
    stream,
    weights,
    foreign: encoding ? undefined : scaleSize(encode.video.format, 1),
    comment: commentToKeep(ownComment(encode), keepLocation),
  });
  return media.copy(file, { comment, container, keepLocation, onNote, signal });
}
