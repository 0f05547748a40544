import { describeCrop } from "@rescale/core/container";
import type {
  Container,
  EncodeRequest,
  Fingerprint,
  FirstPass,
  MediaIo,
  MuxOptions,
  Packet,
  RawVideo,
  Renditions,
  SplitOptions,
  StreamQuantisers,
  Streams,
} from "@rescale/core/media";
import {
  atMostTenBits,
  type Clip,
  type Decoded,
  describeExtraBits,
  frameCount,
  type MediaFile,
  MisleadingIndex,
  overBlack,
  type Size,
  steadyTiming,
} from "@rescale/core/video";
import { namesOfContents, probeContents } from "./contents.ts";
import { decodeFrames } from "./decode.ts";
import { encodeVideo, runFirstPass, writeY4m } from "./encode.ts";
import { copyFile, remux } from "./mux.ts";
import { OwnFiles } from "./own-files.ts";
import { inDisplayOrder, packetsOf, probeFingerprint, probePackets } from "./probe.ts";
import { readQuantisers } from "./quantisers.ts";
import { withHdrMetadata } from "./read-hdr.ts";
import { type JoinOptions, joinRenditions, splitRenditions } from "./renditions.ts";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";
import { streamsOf } from "./stream-mapping.ts";
import { probeVideo, type VideoStream } from "./video-stream.ts";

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

function notesOn({
  video: { format },
  bits,
  interlaced,
  letterboxed,
  margins,
  retimed,
  pausesAtJoin,
}: VideoStream): string[] {
  const size = `${format.width}×${format.height}`;
  const notes: string[] = [];
  if (bits > 10) notes.push(describeExtraBits(bits));
  if (interlaced) notes.push("The source was deinterlaced, at its own frame rate");
  if (letterboxed)
    notes.push(
      `The source changes its frame size or shape midway: each frame was fitted into ${size}, with black bars where needed`,
    );
  if (margins) notes.push(describeCrop(format));
  if (retimed?.clockJumps)
    notes.push("The source's clock jumps, as where recordings were joined: its parts follow one another");
  if (pausesAtJoin)
    notes.push("The source pauses where recordings were joined. If they are parts of one, a part is missing");
  return notes;
}

/** The same commands serve native ffmpeg and ffmpeg.wasm, so the CLI and the studio write the same files. */
export class FfmpegMediaIo<File extends MediaFile> implements MediaIo<File> {
  readonly #own: OwnFiles<File>;

  /** A clip of up to `decodesUpTo` pixels is decoded once on opening. The default takes about as long as starting ffmpeg. */
  constructor(
    private readonly runner: FfmpegRunner<File>,
    private readonly decodesUpTo = 2 ** 24,
  ) {
    this.#own = new OwnFiles(runner);
  }

  /** A file that `isFresh` from an encoder has no damage to look for. */
  async open(file: File, name: string, isFresh = false): Promise<Clip> {
    const own = await this.#own.probe(file);
    const decodesUpTo = own || isFresh ? 0 : this.decodesUpTo;
    return this.#clipOf(await probeVideo(this.runner, file, name, decodesUpTo, own), file, name);
  }

  /** `open` does this itself. */
  withHdrMetadata(clip: Clip, file: File): Promise<Clip> {
    return withHdrMetadata(this.runner, clip, file);
  }

  firstPass(request: EncodeRequest): Promise<FirstPass> {
    return runFirstPass(this.runner, request);
  }

  async remux(file: File, container: Container, options: MuxOptions): Promise<File> {
    return this.#own.add(await remux(this.runner, file, container, options));
  }

  copy(file: File, options: MuxOptions & { container?: Container }): Promise<File> {
    return copyFile(this.runner, file, options);
  }

  splitRenditions(file: File, options: SplitOptions): Promise<Renditions<File>> {
    return splitRenditions(this.runner, file, options);
  }

  /** A rung of a stream with its audio and subtitles, as one file. */
  joinRenditions(video: File, others: Renditions<File>, options: JoinOptions): Promise<File> {
    return joinRenditions(this.runner, video, others, options);
  }

  writeY4m(frames: RawVideo): Promise<File> {
    return writeY4m(this.runner, frames);
  }

  async encode(request: EncodeRequest): Promise<File> {
    return this.#own.add(await encodeVideo(this.runner, request));
  }

  async interpolate(file: File, signal: AbortSignal): Promise<Clip> {
    const name = "the small video";
    const stream = await probeVideo(this.runner, file, name);
    const video = { ...stream.video, timing: steadyTiming(2 * frameCount(stream.video.timing), 2, 1) };
    const options = { filters: interpolation(video.format), signal };
    return {
      name,
      video,
      frames: (start) =>
        decodeFrames(
          this.runner,
          ["-i", { file }],
          { ...stream, video, seekable: false, alpha: false },
          start,
          options,
        ),
    };
  }

  async packets(file: File): Promise<Packet[]> {
    const own = await this.#own.probe(file);
    return own ? inDisplayOrder(packetsOf(own, own.streams[0])) : probePackets(this.runner, file);
  }

  fingerprint(file: File): Promise<Fingerprint> {
    return probeFingerprint(this.runner, file);
  }

  quantisers(file: File, signal: AbortSignal): Promise<StreamQuantisers> {
    return readQuantisers(this.runner, file, signal);
  }

  async describeContents(file: File, comment?: string): Promise<string[]> {
    return namesOfContents(await probeContents(this.runner, file), comment);
  }

  async streams(file: File): Promise<Streams> {
    return streamsOf(await probeContents(this.runner, file));
  }

  bytesOf(file: File): Promise<number> {
    return this.runner.bytesOf(file);
  }

  /** Where a decoder contradicts the index, all frames are decoded after all. If the index was right, the work goes on. */
  #framesOf(stream: VideoStream, file: File, name: string): Clip["frames"] {
    const { runner } = this;
    const decode = (own: VideoStream, start: number) => decodeFrames(runner, ["-i", { file }], own, start);
    if (!stream.fromIndex) return (start) => decode(stream, start);
    const withoutOrigin = (own: VideoStream): string => JSON.stringify({ ...own, fromIndex: undefined });
    const check = async (): Promise<VideoStream> => {
      const decoded = await probeVideo(runner, file, name);
      if (withoutOrigin(decoded) === withoutOrigin(stream)) return decoded;
      throw new MisleadingIndex(await this.#clipOf(decoded, file, name));
    };
    let checked: Promise<VideoStream> | undefined;
    return async function* (start) {
      let next = start;
      try {
        for await (const frame of checked ? [] : decode(stream, start)) {
          next++;
          yield frame;
        }
      } catch (error) {
        if (!(error instanceof FfmpegError)) throw error;
      }
      if (next === frameCount(stream.video.timing)) return;
      checked ??= check();
      yield* decode(await checked, next);
    };
  }

  async #clipOf(stream: VideoStream, given: File, name: string): Promise<Clip> {
    const file = (stream.retimed?.file as File | undefined) ?? given;
    const { video, comment, lossless, lacksMatrix, damage, alpha } = stream;
    let decoded: Decoded = {
      video,
      notes: notesOn(stream),
      frames: this.#framesOf(stream, file, name),
    };
    if (alpha) decoded = await overBlack(decoded);
    const interpolated = (signal: AbortSignal): Promise<Clip> => this.interpolate(file, signal);
    const clip = { name, file, comment, interpolated, lossless, lacksMatrix, damage, ...atMostTenBits(decoded) };
    return this.withHdrMetadata(clip, file);
  }
}
