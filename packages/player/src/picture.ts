import { hasPlanes } from "./gpu/intake.ts";
import type { FileHeader } from "./read-header.ts";
import type { VideoTraits } from "./restorable.ts";

/**
 * Firefox's frames say nothing of their rotation or their colours, so the file is asked too. Of a stream, only a quarter
 * turn shows, in the video's size. See the constructor from an `HTMLVideoElement` in
 * https://github.com/mozilla-firefox/firefox/blob/086d19b4d61b45867632478b0d264b2887f99ab8/dom/media/webcodecs/VideoFrame.cpp
 */
export function pictureOf(
  frame: VideoFrame & Pick<FileHeader, "rotation" | "flip">,
  header: FileHeader,
  { videoWidth, videoHeight }: HTMLVideoElement,
): VideoTraits {
  const { width, height } = frame.visibleRect ?? {};
  const isSideways = width !== height && width === videoHeight && height === videoWidth;
  return {
    isUpright: !isSideways && [frame, header].every(({ rotation, flip }) => !rotation && !flip),
    // A frame in RGB, or in no stated format, may hide such planes.
    isYuv420: hasPlanes(frame) || /^(RGBX|RGBA|BGRX|BGRA|null)$/.test(`${frame.format}`),
    colours: [frame.colorSpace, header.colorSpace],
  };
}
