// Encodes a stream of frames under any rate control. A bitrate or a size takes several passes over them.

import { lossyEncoderOf, type RateMode } from "../media/encoders.ts";
import { atRate, type EncoderSettings, type Encoding, isLossy, type LossyEncoding } from "../media/encoding.ts";
import { nearestLevel, nextLevel, type Probe } from "../media/level-search.ts";
import type { EncodeRequest, FirstPass, MuxOptions } from "../media/media-io.ts";
import { type MediaFile, spansOf } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import type { Bytes } from "../video/frame.ts";
import { durationSeconds, frameCount, type Timing } from "../video/timing.ts";
import { concerning, type MediaContext } from "./context.ts";
import { type FrameStream, pullFrames } from "./pull-frames.ts";

/** A stream may miss its bitrate by this share. */
const BITRATE_TOLERANCE = 0.04;
/** Near an encoder's finest, a pass makes up only half of the last one's miss. So a `nearMiss` gets more of them. */
const SECOND_PASSES = { usual: 3, most: 5, nearMiss: 0.1 };
/** x265's bitrate overflows a little above this. */
const MAX_KBIT = 2e6;
const MAX_LEVEL_PROBES = 9;
/** x264 and x265 take whole kbit/s. */
const KBIT = 1000;

/** The bytes that a result should have. */
export interface Window {
  least: number;
  most: number;
}

export interface Attempt<File> {
  file: File;
  bytes: number;
}

export interface SizeRequest<File, Result extends Attempt<File>> extends Window {
  settings: EncoderSettings;
  /** The part of the bytes that is not video. */
  overhead: number;
  /** Makes the result of an encoded picture, and counts its bytes. */
  finish(picture: File, encoding: LossyEncoding): Promise<Result>;
  /** The rate control to keep to. With a bitrate, as by default, a level is searched only where two passes miss. */
  mode?: RateMode;
  /** A level that should come near. */
  level?: number;
  /** The comment for a picture that is used as it is. */
  tagOf?(encoding: LossyEncoding): string;
}

export class PictureEncoder<File extends MediaFile> {
  #spool?: File;
  #passes = 0;

  /** Frames that are `costly` are made only once, and kept without loss for the other passes. */
  constructor(
    private readonly stream: FrameStream & { costly: boolean },
    private readonly context: MediaContext<File>,
  ) {}

  async encode(encoding: Encoding, options: Omit<MuxOptions, "signal">): Promise<File> {
    const { media, signal, onNote } = this.context;
    const { video } = this.stream;
    if (!isLossy(encoding) || encoding.rate.mode !== "bitrate")
      return media.encode({ ...options, video, encoding, frames: pullFrames(this.stream, this.context), signal });

    const { wanted, ...window } = bytesAtBitrate(encoding.rate.value, video.timing);
    const finish = async (file: File) => ({ file, bytes: await videoBytesOf(file, this.context) });
    const miss = ({ bytes }: Attempt<File>): number => Math.abs(Math.log(bytes / wanted));
    const [nearest] = (await this.attempts({ ...window, settings: encoding, overhead: 0, finish })).sort(
      (a, b) => miss(a) - miss(b),
    );
    if (!isInside(nearest, window)) onNote?.(describeMiss(nearest.bytes / wanted));
    return media.remux(nearest.file, lossyEncoderOf(encoding).container, { ...options, signal });
  }

  /** Encodes until a result lies inside the window, and that is then the last. It gives up where none can. */
  async attempts<Result extends Attempt<File>>(request: SizeRequest<File, Result>): Promise<Result[]> {
    const made: Result[] = [];
    const { media } = this.context;
    const { settings, overhead, least, most, mode = "bitrate" } = request;
    const encoder = lossyEncoderOf(settings);
    // In the window's upper half, since those bytes are free.
    const target = Math.max(1, most - 0.4 * (most - Math.max(least, overhead)) - overhead);
    /** Gives the video's bytes, or nothing once the window is met. */
    const attempt = async (encoding: LossyEncoding, firstPass?: FirstPass): Promise<number | undefined> => {
      const result = await request.finish(
        await media.encode({ ...(await this.#pass(encoding)), firstPass, comment: request.tagOf?.(encoding) }),
        encoding,
      );
      made.push(result);
      return isInside(result, request) ? undefined : Math.max(1, result.bytes - overhead);
    };

    let bitrate = (8 * target) / durationSeconds(this.stream.video.timing);
    const tried = new Set<number>();
    let firstPass: FirstPass | undefined;
    while (mode === "bitrate" && encoder.hasTwoPasses && tried.size < SECOND_PASSES.most) {
      const kbit = Math.min(Math.max(1, Math.round(bitrate / KBIT)), MAX_KBIT);
      if (tried.has(kbit)) break;
      tried.add(kbit);
      const encoding = atRate(settings, "bitrate", KBIT * kbit);
      firstPass ??= await media.firstPass(await this.#pass(encoding));
      // x264 refuses a bitrate that it cannot reach, and the search below then says how near it gets.
      const bytes = await attempt(encoding, firstPass).catch((error: Error) =>
        /bitrate is too low/.test(error.message) ? Number.POSITIVE_INFINITY : Promise.reject(error),
      );
      if (bytes === undefined) return made;
      if (!Number.isFinite(bytes)) break;
      if (tried.size >= SECOND_PASSES.usual && Math.abs(bytes / target - 1) > SECOND_PASSES.nearMiss) break;
      bitrate = (KBIT * kbit * target) / bytes;
    }

    // For encoders without two passes, and for clips too short for those to hit their mark.
    const probes: Probe[] = [];
    let level: number | undefined = nearestLevel(request.level ?? this.#guessLevel(settings, target), encoder);
    while (level !== undefined && probes.length < MAX_LEVEL_PROBES) {
      const bytes = await attempt(atRate(settings, mode === "bitrate" ? encoder.search.mode : mode, level));
      if (bytes === undefined) break;
      probes.push({ level, bytes });
      level = nextLevel(probes, target, encoder);
    }
    return made;
  }

  #guessLevel(settings: EncoderSettings, bytes: number): number {
    const { format, timing } = this.stream.video;
    return usualLevel(settings, (8 * bytes) / (format.width * format.height * frameCount(timing)));
  }

  async #pass(encoding: Encoding): Promise<EncodeRequest> {
    const { stream, context } = this;
    const { media, signal } = context;
    const { video } = stream;
    if (stream.costly) {
      const chroma = video.format.layout === "yuv444p" ? "444" : "420";
      const lossless = atRate({ codec: "h264", preset: "ultrafast", chroma }, "qp", 0);
      this.#spool ??= await media.encode({ video, encoding: lossless, frames: pullFrames(stream, context), signal });
    }
    const spool = this.#spool ? new ClipReader(await media.open(this.#spool, "the frames to encode")) : undefined;
    const own = concerning(`pass ${++this.#passes}`, context);
    async function* frames(): AsyncGenerator<Bytes> {
      await using reader = spool;
      const spans = spansOf(frameCount(video.timing), 1);
      yield* pullFrames(reader ? { task: "Encoding", video, spans, make: (span) => reader.read(span) } : stream, own);
    }
    return { video, encoding, frames: frames(), signal };
  }
}

export async function videoBytesOf(file: MediaFile, { media }: MediaContext): Promise<number> {
  return (await media.packets(file)).reduce((sum, { bytes }) => sum + bytes, 0);
}

/** The bytes that a bitrate asks for, and those that count as meeting it. */
export function bytesAtBitrate(bitrate: number, timing: Timing): Window & { wanted: number } {
  const wanted = (bitrate * durationSeconds(timing)) / 8;
  return { wanted, least: (1 - BITRATE_TOLERANCE) * wanted, most: (1 + BITRATE_TOLERANCE) * wanted };
}

export function describeMiss(share: number): string {
  return `The encoder came no nearer to the bitrate than ${Math.round(100 * share)}% of it`;
}

export function isInside({ bytes }: { bytes: number }, { least, most }: Window): boolean {
  return bytes >= least && bytes <= most;
}

/** Where a search starts: ordinary footage takes about 0.05 bits a pixel in the middle of an encoder's range. */
export function usualLevel(settings: EncoderSettings, bitsPerPixel: number): number {
  const { maxLevel, levelsPerHalving } = lossyEncoderOf(settings);
  return 0.58 * maxLevel - levelsPerHalving * Math.log2(bitsPerPixel / 0.05);
}
