// WebKit's decoders of H.264 and HEVC stretch their planes to full range, whatever the file says. So a browser's decoder
// is trusted only once it has given back a tiny clip whose values are known. See `nv12type` in
// https://github.com/WebKit/WebKit/blob/6e4434c8b02d98ae4458c84f0a25c4650d604e44/Source/ThirdParty/libwebrtc/Source/webrtc/sdk/objc/components/video_codec/RTCVideoDecoderH264.mm

import { BufferSource, Input, MP4, type VideoCodec } from "mediabunny";
import avc from "./known-clips/avc.mp4?inline";
import hevc from "./known-clips/hevc.mp4?inline";
import { copyPlanes, LAYOUTS } from "./planes.ts";
import { sinkWithPlanes } from "./sink.ts";
import { ifUnreadable, reading } from "./unreadable.ts";

/** Each is one flat frame in limited range, with these values in its three planes. */
const CLIPS: Partial<Record<VideoCodec, string>> = { avc, hevc };
const VALUES = [40, 60, 200];
const SIDE = 144;

async function decodesExactly(dataUrl: string): Promise<boolean> {
  const bytes = Uint8Array.from(atob(dataUrl.split(",")[1]), (character) => character.charCodeAt(0));
  using input = new Input({ source: new BufferSource(bytes), formats: [MP4] });
  const track = await input.getPrimaryVideoTrack();
  const sink = track && (await sinkWithPlanes(track, 0));
  using sample = await reading(() => sink?.getSample(0));
  if (!sample || LAYOUTS[sample.format ?? ""] !== "yuv420p") return false;
  const planes = await copyPlanes(
    sample,
    { width: SIDE, height: SIDE, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: false },
    0,
  );
  return [0, 1, 1.25].every((start, plane) => planes[start * SIDE ** 2] === VALUES[plane]);
}

const results = new Map<string, Promise<boolean>>();

export async function hasExactDecoder(codec: VideoCodec | null): Promise<boolean> {
  const clip = codec && CLIPS[codec];
  if (!clip) return true;
  const result = results.get(clip) ?? decodesExactly(clip).catch(ifUnreadable).then(Boolean);
  results.set(clip, result);
  return result;
}
