import type { Clip, MediaFile } from "../video/clip.ts";
import type { FileContext } from "./context.ts";
import { commentToKeep, formatCopyMark, ownComment } from "./tag.ts";

/** An export that holds the video stream of the clip's `file` as it is. */
export function writeCopy<File extends MediaFile>(clip: Clip, file: File, context: FileContext<File>): Promise<File> {
  const { media, audio, keepLocation, onNote, signal } = context;
  const comment = formatCopyMark(commentToKeep(ownComment(clip), keepLocation));
  return media.copy(file, { comment, audio, keepLocation, onNote, signal });
}
