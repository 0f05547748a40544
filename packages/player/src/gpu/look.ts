// How a browser shows a frame's planes. The canvas covers the video, and must look the same.

import type { YuvCoding } from "@rescale/core/file/video/frame";

export interface Look extends YuvCoding {
  /**
   * Chrome on macOS shows a hardware decoder's frames with Apple's gamma, which is brighter, and still calls it `bt709`.
   * Its `importExternalTexture` applies that gamma too. See `BT709_APPLE` in
   * https://github.com/chromium/chromium/blob/5c96b9d399b1f16e5189baa2f910655f696f372f/ui/gfx/color_space.cc
   */
  appleGamma?: boolean;
}

/**
 * A frame that says limited range has it, whatever the file stores: Chrome on macOS converts to it.
 * https://github.com/chromium/chromium/blob/f3768b0d19ad35d7eb7545ebe60157568ee39ea2/media/gpu/mac/video_toolbox_frame_converter.cc
 *
 * One that says full range may not. Safari says so of every pixel format but one or two. See `isFullRange` in
 * https://github.com/WebKit/WebKit/blob/0995a88349417ab7b21daac4bb18b6ffa5343dd3/Source/WebCore/platform/graphics/cv/VideoFrameCV.mm
 */
function rangesOf({ colorSpace }: VideoFrame, { fullRange }: YuvCoding): boolean[] {
  if (colorSpace.fullRange === false) return [false];
  return colorSpace.fullRange ? [fullRange, !fullRange] : [fullRange];
}

/** All that the frame's own description leaves open, the likeliest first. */
export function looksOf(frame: VideoFrame, stored: YuvCoding): Look[] {
  return rangesOf(frame, stored).flatMap((fullRange) =>
    [false, true].map((appleGamma) => ({ matrix: stored.matrix, fullRange, appleGamma })),
  );
}
