// AV1 from the browser's own encoder, since ffmpeg.wasm has none.

import type { EncodeRequest, LossyEncoding } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import { frameEdges, type Matrix, type VideoInfo } from "@rescale/core/video";
import {
  BufferTarget,
  canEncodeVideo,
  Mp4OutputFormat,
  Output,
  Quality,
  VideoSample,
  VideoSampleSource,
} from "mediabunny";

/** As x264 and x265 have it at 25 frames a second. */
const KEY_FRAME_SECONDS = 10;
const MATRICES: Record<Matrix, string> = { bt601: "smpte170m", bt709: "bt709", bt2020: "bt2020-ncl" };

/**
 * Chrome's hardware encoders may give another size than the one asked for. AMD's pads the picture, and NVIDIA's declares
 * 1920×1088: https://github.com/GPUOpen-LibrariesAndSDKs/AMF/issues/423, https://github.com/Actual-Chat/actual-chat/pull/4330
 */
const hardwareAcceleration = "prefer-software";

/** WebCodecs takes the quantiser's index, which has four steps for each QP. */
const qualityOf = ({ rate }: LossyEncoding): Quality =>
  new Quality({ quantizer: Math.min(255, Math.round(4 * rate.value)) });

function colourSpaceOf({ format }: VideoInfo): VideoColorSpaceInit {
  const { primaries, transfer } = format;
  const known = (name: string | undefined, names: RegExp): string => (name && names.test(name) ? name : "bt709");
  return {
    matrix: MATRICES[format.matrix],
    fullRange: format.fullRange,
    primaries: known(primaries, /^(bt470bg|smpte170m|bt2020|smpte432)$/),
    transfer: known(transfer, /^(smpte170m|iec61966-2-1)$/),
  } as VideoColorSpaceInit;
}

/** Gives an MP4 with the picture alone. */
export async function encodeAv1({ video, frames, signal }: EncodeRequest, encoding: LossyEncoding): Promise<Blob> {
  const { width, height } = video.format;
  const quality = qualityOf(encoding);
  if (!(await canEncodeVideo("av1", { width, height, quality, hardwareAcceleration })))
    throw new RescaleError(
      "invalid-option",
      `this browser cannot encode AV1 at ${width}×${height}: choose HEVC or H.264, or use the command line`,
    );
  const output = new Output({ format: new Mp4OutputFormat(), target: new BufferTarget() });
  const [across, down] = video.pixelAspect;
  const source = new VideoSampleSource({
    codec: "av1",
    quality,
    hardwareAcceleration,
    keyFrameInterval: encoding.keyint ?? KEY_FRAME_SECONDS,
    // The muxer takes the pixel aspect from these. A frame's display size would round it to whole pixels.
    onEncodedPacket(_, { decoderConfig } = {}) {
      Object.assign(decoderConfig ?? {}, { displayAspectWidth: width * across, displayAspectHeight: height * down });
    },
  });
  output.addVideoTrack(source);
  await output.start();
  const edges = frameEdges({ ...video.timing, start: Math.max(0, video.timing.start) });
  const picture = { format: "I420" as const, codedWidth: width, codedHeight: height, colorSpace: colourSpaceOf(video) };
  let frame = 0;
  try {
    for await (const planes of frames) {
      signal.throwIfAborted();
      using sample = new VideoSample(planes, {
        ...picture,
        timestamp: edges[frame],
        duration: edges[frame + 1] - edges[frame],
      });
      await source.add(sample);
      frame++;
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return new Blob([output.target.buffer ?? ""]);
}
