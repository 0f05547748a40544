import { type Timing, timingFromTimestamps } from "@rescale/core/video";
import { EncodedPacketSink, type InputVideoTrack } from "mediabunny";
import { isFragmented } from "./sample-table.ts";
import { readingEach } from "./unreadable.ts";

/** When each frame is shown. Undefined if two share a time, since frames are found again by their time. */
export async function readTimeline(
  track: InputVideoTrack,
  file: Blob,
): Promise<{ times: number[]; timing: Timing } | undefined> {
  const all: { timestamp: number; duration: number }[] = [];
  const listed = new EncodedPacketSink(track).packets(undefined, undefined, { metadataOnly: true });
  for await (const { timestamp, duration } of readingEach(listed)) all.push({ timestamp, duration });
  // There mediabunny drops the delay of reordered frames, which would move the picture against the audio.
  const isReordered = all.some(({ timestamp }, index) => timestamp < all[index - 1]?.timestamp);
  if (isReordered && (await isFragmented(file))) return undefined;
  // An edit list hides the frames before zero. If it cuts into a frame, ffmpeg starts with the next one at zero.
  const packets = all.filter(({ timestamp }) => timestamp >= 0);
  const times = packets.sort((a, b) => a.timestamp - b.timestamp).map(({ timestamp }) => timestamp);
  if (times.length === 0 || new Set(times).size < times.length) return undefined;
  const timescale = Math.round(await track.getTimeResolution());
  const ticks = (seconds: number): number => Math.round(seconds * timescale);
  const lastDuration = packets[packets.length - 1].duration || (packets.at(-2)?.duration ?? 1 / 25);
  const shift = packets.length < all.length ? ticks(times[0]) : 0;
  return {
    times,
    timing: timingFromTimestamps(
      times.map((time) => ticks(time) - shift),
      ticks(lastDuration),
      timescale,
    ),
  };
}
