// Timestamp discontinuities: MPEG streams may be joined with `cat`, and each part then keeps its own clock.

import type { MediaFile } from "@rescale/core/video";
import { isKey, type ProbedContainer, packetsOf, type StoredPacket, type Stream } from "./probe.ts";
import type { FfmpegRunner } from "./runner.ts";
import { piecewise } from "./timestamps.ts";

/** MPEG's clock. */
const TICKS_A_SECOND = 90000;
/** A shorter step forward is a pause. ffmpeg draws the line there too, in `-dts_delta_threshold`. */
const LONGEST_PAUSE = 10 * TICKS_A_SECOND;
/** Some muxers write only the times of display, which B-frames take back by less than this. */
const LONGEST_REORDERING = TICKS_A_SECOND / 2;
/** An audio encoder pads both ends. Where the parts' audio overlaps by no more than this, the video is not delayed. */
const AUDIO_PADDING = 0.1 * TICKS_A_SECOND;

/** For each packet, how far its clock is from the last one's. NaN where either names no time. */
function stepsOf(packets: StoredPacket[]): number[] {
  let last = Number.NaN;
  return packets.map(({ dts = Number.NaN }) => {
    const step = dts - last;
    if (!Number.isNaN(dts)) last = dts;
    return step;
  });
}

/** The packets of the video that start a part, the first one too. */
function partsOf(packets: StoredPacket[]): number[] {
  const steps = stepsOf(packets);
  const usual = steps.filter((step) => step > 0).sort((a, b) => a - b);
  const pause = Math.max(LONGEST_PAUSE, 10 * usual[(usual.length - 1) >> 1]);
  const starts = (step: number, at: number): boolean =>
    at === 0 || (isKey(packets[at]) ? step <= 0 || step > pause : step < -LONGEST_REORDERING);
  return steps.flatMap((step, at) => (starts(step, at) ? at : []));
}

/** The same for another stream. Its packets are stored around the video's, and between two parts its own clock decides. */
function partsOfOtherStream(own: StoredPacket[], video: StoredPacket[], parts: number[]): number[] {
  const steps = stepsOf(own);
  let at = 0;
  return parts.map((part) => {
    if (part === 0) return 0;
    const last = Number(video.findLast(({ pos }, index) => index < part && pos)?.pos);
    const first = Number(video.find(({ pos }, index) => index >= part && pos)?.pos);
    const breaks = (): boolean => steps[at] <= 0 || steps[at] > LONGEST_PAUSE;
    while (at < own.length && !(Number(own[at].pos) > (breaks() ? last : first))) at++;
    return at;
  });
}

/** When each part of a stream starts and ends, on its own clock. */
function spansOf(packets: StoredPacket[], parts: number[]): { start: number; end: number }[] {
  return parts.map((from, part) => {
    const own = packets.slice(from, parts[part + 1]);
    const timed = own.filter(({ pts }) => pts !== undefined);
    const start = timed.reduce((least, { pts }) => Math.min(least, pts), Number.POSITIVE_INFINITY);
    const last = timed.reduce((most, { pts }) => Math.max(most, pts), Number.NEGATIVE_INFINITY);
    const end = last + (timed.at(-1)?.duration || (last - start) / (timed.length - 1) || 1);
    // A program stream does not time every packet.
    const counted = timed.length < own.length ? own.reduce((sum, { duration = 0 }) => sum + duration, start) : end;
    return { start, end: Math.max(end, counted) };
  });
}

/**
 * A copy of the file with every part on the first one's clock, and its audio still in sync. Undefined where none is
 * needed. ffmpeg would mend the clock itself only without `-copyts`, which keeps an export's tracks in step.
 */
export async function removeDiscontinuities<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  container: ProbedContainer,
  video: Stream,
): Promise<{ file: File; clockJumps: boolean } | undefined> {
  const videoPackets = packetsOf(container, video);
  if (!container.broadcast || videoPackets.length === 0 || !video.width) return undefined;
  const parts = partsOf(videoPackets);
  const tracks = container.streams
    .filter((stream) => stream === video || /^(audio|subtitle)$/.test(stream.codec_type))
    .filter((stream) => stream.codec_name && stream.channels !== 0 && packetsOf(container, stream).length > 0)
    .map((stream) => {
      const packets = packetsOf(container, stream);
      const starts = stream === video ? parts : partsOfOtherStream(packets, videoPackets, parts);
      return { stream, starts, spans: spansOf(packets, starts) };
    });

  const shifts = [0];
  for (let part = 1; part < parts.length; part++) {
    const overlapsOf = (kind: string): number[] =>
      tracks.flatMap(({ stream, spans }) =>
        stream.codec_type === kind ? spans[part - 1].end - spans[part].start : [],
      );
    const ofVideo = overlapsOf("video")[0];
    const ofAudio = Math.max(...overlapsOf("audio"));
    const overlap = ofAudio > ofVideo + AUDIO_PADDING ? ofAudio : ofVideo;
    shifts.push(shifts[part - 1] + (Number.isFinite(overlap) ? Math.round(overlap) : 0));
  }
  // Where B-frames begin, only the decoding times go back.
  const clockJumps = shifts.some((shift) => shift !== 0);
  // ffprobe 5 crashes after decoding a file in which a stream began late. The copy has none.
  const hasLateStream = container.format.nb_streams > container.streams.length;
  if (!clockJumps && !(hasLateStream && (await runner.majorVersion()) < 7)) return undefined;

  const copies = tracks.flatMap(({ stream, starts }, output) => {
    const shift = piecewise(
      "N",
      starts.map((from, part) => ({ from, formula: String(shifts[part]) })),
    );
    const moved = (time: string): string => `'if(eq(${time},NOPTS),NOPTS,${time}+(${shift}))'`;
    return ["-map", `0:${stream.index}`, `-bsf:${output}`, `setts=pts=${moved("PTS")}:dts=${moved("DTS")}`];
  });
  const input = ["-v", "error", "-copyts", "-threads", "1", "-i", { file }];
  const copy = await runner.write([...input, ...copies, "-c", "copy", "-copyinkf"], extensionFor(container));
  return { file: copy, clockJumps };
}

/** Only a Blu-ray's or a DVD's own format holds their PCM and their subtitles. */
function extensionFor({ streams }: ProbedContainer): string {
  const codecs = streams.map(({ codec_name }) => codec_name).join();
  if (/pcm_bluray|hdmv_/.test(codecs)) return "m2ts";
  return /pcm_dvd|dvd_subtitle/.test(codecs) ? "vob" : "ts";
}
