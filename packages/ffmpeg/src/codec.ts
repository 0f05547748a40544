import type { Clip, Codec, EncodeJob, MediaFile, Packet } from "@rescale/core";
import { decodeFrames } from "./decode.ts";
import { encodeVideo } from "./encode.ts";
import { probeContainer, probePackets, probeVideo } from "./probe.ts";
import type { Runner } from "./runner.ts";

/** The same commands serve native ffmpeg and ffmpeg.wasm, so the CLI and the studio write the same files. */
export class FfmpegCodec<File extends MediaFile> implements Codec<File> {
  constructor(private readonly runner: Runner<File>) {}

  async open(file: File, name: string): Promise<Clip> {
    const container = await probeContainer(this.runner, file, name);
    const { index, video } = await probeVideo(this.runner, file, name, container);
    return {
      name,
      file,
      video,
      comment: container.comment,
      frames: (start) => decodeFrames(this.runner, ["-i", { file }], index, video, start),
    };
  }

  encode(job: EncodeJob): Promise<File> {
    return encodeVideo(this.runner, job);
  }

  packets(file: File): Promise<Packet[]> {
    return probePackets(this.runner, file);
  }

  bytesOf(file: File): Promise<number> {
    return this.runner.bytesOf(file);
  }
}
