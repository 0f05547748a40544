import {
  type Clip,
  type Codec,
  type Decoded,
  type EncodeJob,
  fromTenBits,
  type MediaFile,
  type Packet,
} from "@rescale/core";
import { decodeFrames } from "./decode.ts";
import { encodeVideo } from "./encode.ts";
import { probeContainer, probePackets, probeVideo } from "./probe.ts";
import type { Runner } from "./runner.ts";

/** The same commands serve native ffmpeg and ffmpeg.wasm, so the CLI and the studio write the same files. */
export class FfmpegCodec<File extends MediaFile> implements Codec<File> {
  constructor(private readonly runner: Runner<File>) {}

  async open(file: File, name: string): Promise<Clip> {
    const container = await probeContainer(this.runner, file, name);
    const stream = await probeVideo(this.runner, file, name, container);
    const decoded: Decoded = {
      video: stream.video,
      notes: stream.interlaced ? ["The source was deinterlaced, at its own frame rate"] : [],
      frames: (start) => decodeFrames(this.runner, ["-i", { file }], stream, start),
    };
    return { name, file, comment: container.comment, ...(stream.deep ? fromTenBits(decoded) : decoded) };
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
