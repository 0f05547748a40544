import { hasPlanes } from "./gpu/intake.ts";
import type { FileHeader } from "./read-header.ts";
import type { VideoTraits } from "./restorable.ts";

/** H.264's High 10 and HEVC's Main 10, and the codecs that name their depth. */
const DEEP_CODECS = /^(avc.\.6e|h(vc|ev)1\.2\.|(av01|vp09)\.\w+\.\w+\.1[02])/i;

/**
 * Firefox's frames say nothing of their rotation, their depth or their colours, so the file is asked too. Of a stream, only a quarter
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
  // A frame in RGB, or in no stated format, may hide any planes.
  const isOpaque = /^(RGBX|RGBA|BGRX|BGRA|null)$/.test(`${frame.format}`);
  return {
    isUpright: !isSideways && [frame, header].every(({ rotation, flip }) => !rotation && !flip),
    isYuv420: hasPlanes(frame) || (isOpaque && !DEEP_CODECS.test(`${header.codec}`)),
    colours: [frame.colorSpace, header.colorSpace],
  };
}
