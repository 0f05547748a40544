// Which videos the canvas can stand in for.

import { hasPlanes } from "./gpu/intake.ts";
import type { Header } from "./read-header.ts";

/** The canvas is sRGB, so a wider gamut would lose the browser's colour management. */
const isWide = ({ primaries, transfer }: VideoColorSpaceInit = {}): boolean =>
  /bt2020|smpte43|pq|hlg/.test(`${primaries} ${transfer}`);

/**
 * Firefox's frames say nothing of their rotation or their colours, so the file is asked too. Of a stream, only a quarter
 * turn shows, in the video's size. See the constructor from an `HTMLVideoElement` in
 * https://github.com/mozilla-firefox/firefox/blob/086d19b4d61b45867632478b0d264b2887f99ab8/dom/media/webcodecs/VideoFrame.cpp
 */
export function isRestorable(
  frame: VideoFrame & Pick<Header, "rotation" | "flip">,
  header: Header,
  { videoWidth, videoHeight }: HTMLVideoElement,
): boolean {
  const { width, height } = frame.visibleRect ?? {};
  const isSideways = width !== height && width === videoHeight && height === videoWidth;
  return (
    !isSideways &&
    [frame, header].every(({ colorSpace, rotation, flip }) => !isWide(colorSpace) && !rotation && !flip) &&
    (hasPlanes(frame) || /^(RGBX|RGBA|BGRX|BGRA|null)$/.test(`${frame.format}`))
  );
}
