// How much of a size the audio gets.

import { type AudioChoice, atRate, type EncoderSettings } from "@rescale/core/media";
import { FULL_SIZE } from "@rescale/core/model";
import { type MediaContext, SmallVideoWriter, SourceVideo } from "@rescale/core/pipeline";
import {
  type Bytes,
  bytesPerFrame,
  type Clip,
  durationSeconds,
  type FrameFormat,
  frameCount,
} from "@rescale/core/video";
import { sum } from "../report/metrics.ts";

const AAC_BITRATES = [128_000, 96_000, 64_000, 48_000, 32_000, 24_000, 16_000];
/** Speech is clear from the floor on. Beyond it, the audio gets a share of the file. */
const AUDIO = { floor: 24_000, share: 0.09 };

export interface AudioPlan {
  audio: AudioChoice;
  /** False for a source without any. */
  hasAudio: boolean;
  /** The bytes of all but the video's packets. */
  overhead: number;
}

/** It measures by exporting the clip with a blank picture. Audio that is small enough is copied. */
export async function planAudio(clip: Clip, size: number, context: MediaContext): Promise<AudioPlan> {
  const { media } = context;
  const { timing } = clip.video;
  const format: FrameFormat = { ...clip.video.format, width: 16, height: 16, layout: "yuv420p" };
  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    for (let frame = start; frame < frameCount(timing); frame++) yield new Uint8Array(bytesPerFrame(format));
  }
  await using source = new SourceVideo({ ...clip, video: { ...clip.video, format }, frames });
  const settings: EncoderSettings = { codec: "h264", preset: "veryfast", chroma: "420" };
  const method = { model: FULL_SIZE, encoding: atRate(settings, "qp", 51) };
  await using writer = new SmallVideoWriter(source, method, context);
  const picture = await writer.encode();
  const videoBytes = sum((await media.packets(picture)).map(({ bytes }) => bytes));
  async function overheadWith(audio: AudioChoice): Promise<number> {
    await using own = new SmallVideoWriter(source, method, { ...context, audio, onNote: undefined });
    return (await media.bytesOf(await own.export(picture))) - videoBytes;
  }

  const tracks = clip.file ? (await media.extras(clip.file)).filter((name) => name.startsWith("audio")).length : 0;
  const asked = context.audio ?? "copy";
  const plan = { audio: asked, hasAudio: tracks > 0, overhead: await overheadWith(asked) };
  if (context.audio !== undefined || tracks === 0) return plan;
  const seconds = durationSeconds(timing);
  const allowed = Math.min(AUDIO.floor + (AUDIO.share * 8 * size) / seconds, (0.4 * 8 * size) / seconds);
  const audio = AAC_BITRATES.find((bitrate) => bitrate * tracks <= allowed) ?? Math.min(...AAC_BITRATES);
  if ((8 * plan.overhead) / seconds <= allowed) return plan;
  const overhead = await overheadWith(audio);
  // A second generation must save enough to be worth its loss.
  return overhead < 0.8 * plan.overhead ? { ...plan, audio, overhead } : plan;
}
