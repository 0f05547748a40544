// How much of a size the audio gets.

import { type AudioChoice, type AudioTrack, atRate, type EncoderSettings } from "@rescale/core/media";
import { FULL_SIZE } from "@rescale/core/model";
import {
  type FileContext,
  type MediaContext,
  SmallVideoWriter,
  SourceVideo,
  videoBytesOf,
} from "@rescale/core/pipeline";
import {
  type Bytes,
  bytesPerFrame,
  type Clip,
  durationSeconds,
  type FrameFormat,
  frameCount,
  type MediaFile,
} from "@rescale/core/video";
import { listInWords } from "../text/labels.ts";
import { formatKbit } from "../text/units.ts";

const AAC_BITRATES = [384_000, 256_000, 192_000, 128_000, 96_000, 64_000, 48_000, 32_000, 24_000, 16_000];
/** More is not heard. Mono counts as two channels. */
const MOST_FOR_A_CHANNEL = 64_000;
/** Speech is clear from the floor on. Beyond it, the audio gets a share of the file, and never as much as the video. */
const AUDIO = { floor: 24_000, share: 0.09, mostShare: 0.4 };
/** Audio that could be copied is encoded again only if it shrinks to this share, since a second generation loses. */
const WORTH_REENCODING = 0.8;

export interface AudioPlan {
  audio: AudioChoice;
  /** The bytes of all but the video's packets. */
  overhead: number;
}

async function audioTracksOf({ file }: Clip, { media }: FileContext): Promise<AudioTrack[]> {
  return file ? (await media.streams(file)).audio : [];
}

/** The bits a second that the audio may take of a size. */
export function audioShareOf(size: number, seconds: number): number {
  return Math.min(AUDIO.floor + (AUDIO.share * 8 * size) / seconds, (AUDIO.mostShare * 8 * size) / seconds);
}

/** The bitrates for each track that keep all of them within `allowed`, the highest first; or else the lowest there is. */
export function aacBitratesWithin(allowed: number, tracks: AudioTrack[]): number[] {
  const useful = MOST_FOR_A_CHANNEL * Math.max(2, ...tracks.map(({ channels }) => channels));
  const within = AAC_BITRATES.filter((bitrate) => bitrate <= Math.min(useful, allowed / tracks.length));
  return within.length > 0 ? within : AAC_BITRATES.slice(-1);
}

/** What became of a clip's audio in `file`. The bitrates are read from it, since an encoder misses those it is given. */
export async function describeAudio(clip: Clip, file: MediaFile, context: FileContext): Promise<string | undefined> {
  const { audio = "copy", media } = context;
  const given = await audioTracksOf(clip, context);
  if (given.length === 0) return undefined;
  if (audio === "none") return "the audio is dropped";
  const isKept = ({ suitsMp4 }: AudioTrack): boolean => audio === "copy" && suitsMp4;
  const tracks = (await media.streams(file)).audio.map(({ channels, bitrate = 0 }, index) => {
    if (isKept(given[index])) return "kept";
    const mixdown = channels < given[index].channels ? ", mixed down to stereo" : "";
    return `AAC at ${formatKbit(Math.round(bitrate / 1000))} kbit/s${mixdown}`;
  });
  if (tracks.length === 0) return undefined;
  return new Set(tracks).size > 1 ? `the audio tracks are ${listInWords(tracks)}` : `the audio is ${tracks[0]}`;
}

/** It measures by exporting the clip with a blank picture. Audio that is small enough is copied. */
export async function planAudio(clip: Clip, size: number, ownSize: number, context: MediaContext): Promise<AudioPlan> {
  const { media } = context;
  const { timing } = clip.video;
  const format: FrameFormat = { ...clip.video.format, width: 16, height: 16, layout: "yuv420p" };
  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    for (let frame = start; frame < frameCount(timing); frame++) yield new Uint8Array(bytesPerFrame(format));
  }
  await using source = new SourceVideo({ ...clip, video: { ...clip.video, format }, frames });
  const settings: EncoderSettings = { codec: "h264", preset: "veryfast", chroma: "420" };
  const method = { ...FULL_SIZE, encoding: atRate(settings, "qp", 51) };
  const writer = new SmallVideoWriter(source, method, context);
  const picture = await writer.encode();
  const videoBytes = await videoBytesOf(picture, context);
  async function overheadWith(audio: AudioChoice): Promise<number> {
    const own = new SmallVideoWriter(source, method, { ...context, audio, onNote: undefined });
    return (await media.bytesOf(await own.export(picture))) - videoBytes;
  }

  const tracks = await audioTracksOf(clip, context);
  const asked = context.audio ?? "copy";
  const plan = { audio: asked, overhead: await overheadWith(asked) };
  if (context.audio !== undefined || tracks.length === 0) return plan;
  const seconds = durationSeconds(timing);
  const canBeCopied = tracks.every(({ suitsMp4 }) => suitsMp4);
  // Audio that must be encoded anyway is not to inflate a source that is within the size.
  const allowed = audioShareOf(canBeCopied ? size : Math.min(size, ownSize), seconds);
  if ((8 * plan.overhead) / seconds <= allowed) return plan;
  const [audio] = aacBitratesWithin(allowed, tracks);
  const overhead = await overheadWith(audio);
  const saves = overhead < (canBeCopied && plan.overhead < size ? WORTH_REENCODING : 1) * plan.overhead;
  return saves ? { audio, overhead } : plan;
}
