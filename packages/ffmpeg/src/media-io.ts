import type { EncodeRequest, MediaIo, Packet } from "@rescale/core/media";
import {
  type Clip,
  type Decoded,
  frameCount,
  fromTenBits,
  type MediaFile,
  type Size,
  steadyTiming,
} from "@rescale/core/video";
import { decodeFrames } from "./decode.ts";
import { encodeVideo } from "./encode.ts";
import { probeContainer, probePackets, probeVideo } from "./probe.ts";
import type { FfmpegRunner } from "./runner.ts";

/** minterpolate refuses a smaller frame. */
const MIN_INTERPOLATED_SIDE = 32;

function interpolation({ width, height }: Size): string[] {
  const side = (name: string): string => `'max(${name},${MIN_INTERPOLATED_SIDE})'`;
  return [
    // It looks two frames ahead, and would leave out the clip's last ones.
    "tpad=stop=2:stop_mode=clone,settb=1,setpts=N",
    `pad=${side("iw")}:${side("ih")}`,
    "minterpolate=fps=2:mc_mode=aobmc:vsbmc=1",
    `crop=${width}:${height}:0:0:exact=1`,
  ];
}

/** The same commands serve native ffmpeg and ffmpeg.wasm, so the CLI and the studio write the same files. */
export class FfmpegMediaIo<File extends MediaFile> implements MediaIo<File> {
  constructor(private readonly runner: FfmpegRunner<File>) {}

  async open(file: File, name: string): Promise<Clip> {
    const container = await probeContainer(this.runner, file, name);
    const stream = await probeVideo(this.runner, file, name, container);
    const decoded: Decoded = {
      video: stream.video,
      notes: stream.interlaced ? ["The source was deinterlaced, at its own frame rate"] : [],
      frames: (start) => decodeFrames(this.runner, ["-i", { file }], stream, start),
    };
    const { comment } = container;
    const interpolated = (signal: AbortSignal): Promise<Clip> => this.interpolate(file, signal);
    return {
      name,
      file,
      comment,
      interpolated,
      lossless: stream.lossless,
      ...(stream.deep ? fromTenBits(decoded) : decoded),
    };
  }

  encode(request: EncodeRequest): Promise<File> {
    return encodeVideo(this.runner, request);
  }

  async interpolate(file: File, signal: AbortSignal): Promise<Clip> {
    const name = "the small video";
    const stream = await probeVideo(this.runner, file, name, await probeContainer(this.runner, file, name));
    const video = { ...stream.video, timing: steadyTiming(2 * frameCount(stream.video.timing), 2, 1) };
    const options = { filters: interpolation(video.format), signal };
    return {
      name,
      video,
      frames: (start) =>
        decodeFrames(this.runner, ["-i", { file }], { ...stream, video, seekable: false }, start, options),
    };
  }

  packets(file: File): Promise<Packet[]> {
    return probePackets(this.runner, file);
  }

  bytesOf(file: File): Promise<number> {
    return this.runner.bytesOf(file);
  }
}
