// Finds the decoder that gives a track's planes as they are stored.

import { type InputVideoTrack, type VideoSample, VideoSampleSink } from "mediabunny";
import { depthOf, LAYOUTS } from "./planes.ts";
import { storedBitsOf } from "./stored-bits.ts";
import { reading } from "./unreadable.ts";

/** Not in mediabunny's public types. A test fails if it changes. */
interface Internals {
  _createDecoder(...callbacks: unknown[]): Promise<{ copyFrameIfNeeded(frame: VideoFrame): VideoFrame }>;
}

/**
 * In Chrome on Android, mediabunny turns every frame into RGB on a canvas, lest it be overwritten in the GPU's memory.
 * It has no option against that, and a software decoder's frames are not there. See `copyFrameIfNeeded` in
 * https://github.com/Vanilagy/mediabunny/blob/v1.66.5/src/media-sink.ts
 */
function softwareSink(track: InputVideoTrack): VideoSampleSink {
  const sink = new VideoSampleSink(track, { hardwareAcceleration: "prefer-software" }) as VideoSampleSink & Internals;
  const create = sink._createDecoder.bind(sink);
  sink._createDecoder = async (...callbacks) =>
    Object.assign(await create(...callbacks), { copyFrameIfNeeded: (frame: VideoFrame) => frame });
  return sink;
}

/**
 * Chrome on macOS has its hardware decoder squeeze a full-range stream into limited range, and only the frame says so:
 * https://github.com/chromium/chromium/blob/f3768b0d19ad35d7eb7545ebe60157568ee39ea2/media/gpu/mac/video_toolbox_frame_converter.cc
 */
export async function keepsRange({ colorSpace }: VideoSample, track: InputVideoTrack): Promise<boolean> {
  return colorSpace.fullRange === null || colorSpace.fullRange === Boolean((await track.getColorSpace()).fullRange);
}

/** WebKit has given the frames of a 10-bit stream as `I420`: https://github.com/WebKit/WebKit/pull/41515 */
export async function keepsDepth(sample: VideoSample, track: InputVideoTrack): Promise<boolean> {
  return depthOf(sample) >= (await storedBitsOf(track));
}

/**
 * A hardware decoder may change the range, or keep its frames opaque, as Chrome's does at 10 bits:
 * https://github.com/Vanilagy/mediabunny/issues/256
 */
export async function sinkWithPlanes(track: InputVideoTrack, time: number): Promise<VideoSampleSink> {
  const usual = new VideoSampleSink(track);
  using sample = await reading(() => usual.getSample(time));
  if (!sample || !LAYOUTS[sample.format ?? ""]) return softwareSink(track);
  return (await keepsRange(sample, track)) && (await keepsDepth(sample, track)) ? usual : softwareSink(track);
}
