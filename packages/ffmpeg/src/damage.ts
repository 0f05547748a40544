// ffmpeg reads on past most damage and exits with 0, so damage shows only in the log, or against the header's duration.

import { type Damage, describeDamage, paceOf } from "@rescale/core/video";
import { findMainVideo } from "./main-video.ts";
import { framesInOtherStreams, hasGapWithinGop, lostTransportPackets } from "./mpeg-ts.ts";
import {
  type FfprobeOutput,
  type ProbedContainer,
  packetsOf,
  type StoredPacket,
  type Stream,
  tagOf,
  timesOf,
} from "./probe.ts";

type Decoding = Pick<FfprobeOutput, "frames" | "log">;

// Demuxers log errors about the metadata of healthy files too, so only these count.
/** Outside a transport stream, a corrupt packet is one that the end of the file cut short. */
const CUT_OFF = /partial file|ended prematurely|Packet corrupt/;
const BROKEN = /EBML number|exceeds containing master|Packet mismatch|CRC mismatch|Invalid length|ff asf bad header/;

/** Decoders log these for intact frames too: in an open GOP, in a recording that starts within a GOP, or about metadata. */
const HARMLESS =
  /mmco|co located POCs|reference (picture|frames)|find ref with POC|frame RPS|[SP]PS|SEI|VUI|RPU|APP fields|EXIF|no frame!|decode_slice_header|dimensions 0x0/i;

const TRANSPORT_PACKET_BYTES = [188, 192, 204];
const Y4M_FRAME_HEADER_BYTES = 6;

const ratio = (text: string): number =>
  text
    .split("/")
    .map(Number)
    .reduce((a, b) => a / b);
const secondsOf = (clock: string): number => clock.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);

/** Opening a file decodes a little of its audio too, whose decoders are named as their codecs are. */
function decoderErrors(log: string, { streams, format }: FfprobeOutput, video: Stream): string[] {
  const others = streams.flatMap(({ codec_name }) => (codec_name && codec_name !== video.codec_name ? codec_name : []));
  return [...log.matchAll(/^\[(\S+) @ \w+\] (?:\[error\]|\[info\](?= concealing)) (.*)/gm)]
    .filter(([, source]) => source === video.codec_name || ![format.format_name, "NULL"].includes(source))
    .filter(([, source]) => !others.some((other) => source.includes(other)))
    .map(([, , message]) => message);
}

/** When the header says that the video ends. For other formats, ffprobe only measures what is left. */
function declaredEnd({ format }: FfprobeOutput, video: Stream): number {
  if (format.format_name === "avi") return Number(video.nb_frames) * ratio(video.time_base);
  if (!/^(matroska|flv|ivf)/.test(format.format_name)) return Number.NaN;
  return secondsOf(tagOf(video, "duration") ?? format.duration ?? "unknown");
}

/** The frames that an MP4's index lists, without those that its edit list hides. */
function listedFrames({ format }: FfprobeOutput, video: Stream, packets: StoredPacket[]): number {
  if (!format.format_name.startsWith("mov,")) return Number.NaN;
  const hidden = packets.filter(({ flags }) => flags.includes("D")).length;
  return Math.min(Number(video.nb_frames) - hidden, Math.round(Number(video.duration) * ratio(video.avg_frame_rate)));
}

function endsEarly({ format, log }: FfprobeOutput, video: Stream, packets: StoredPacket[], frames: number): boolean {
  const bytes = Number(format.size);
  const last = packets[packets.length - 1];
  switch (format.format_name) {
    case "mpegts":
      return TRANSPORT_PACKET_BYTES.every((length) => bytes % length > 0);
    case "yuv4mpegpipe":
      return bytes - Number(last.pos) - Number(last.size) > Y4M_FRAME_HEADER_BYTES;
    case "gif":
      return Number(video.nb_frames) > frames;
    default:
      // A browser's recording has no duration, and may stop just after the first bytes of a block.
      return CUT_OFF.test(format.duration ? log : log.replaceAll("ended prematurely at pos", ""));
  }
}

/** `original` is the file that `container` is a retimed copy of. Only that shows lost transport packets. */
export function findDamage(
  name: string,
  container: ProbedContainer,
  video: Stream,
  decoding: Decoding,
  original = container,
): Damage | undefined {
  const { frames } = decoding;
  const packets = packetsOf(container, video);
  const tick = ratio(video.time_base);
  const times = timesOf(frames).map((time) => time * tick);
  const { step, gaps } = paceOf(times);
  // The last frames of some formats have no time.
  const start = times[0];
  const end = times[times.length - 1] + (frames.length - times.length + 1) * step;
  const headerEnd = declaredEnd(container, video);
  const fallsShort = headerEnd - end > 2 * step;

  const errors = decoderErrors(decoding.log, container, video);
  const shown = packets.filter(
    ({ pts, flags }) => pts >= Number(frames[0].best_effort_timestamp) && !flags.includes("D"),
  );
  // An interlaced frame may be two packets.
  const dropped = shown.length > frames.length && !frames.some(({ interlaced_frame }) => interlaced_frame);
  // MPEG-2's and MPEG-4's decoders drop the frame before a change of size without a word, and any drops the B-frames
  // that open a joined part.
  const mayDropInSilence = container.broadcast && (original !== container || /^mpeg/.test(video.codec_name ?? ""));
  const droppedAtJoin = mayDropInSilence && shown.length > frames.length && (dropped || video.codec_name !== "h264");
  const originalVideo = findMainVideo(name, original);
  const unread = framesInOtherStreams(original, originalVideo);
  const cutOff = endsEarly(original, video, packets, frames.length);
  const broken =
    BROKEN.test(container.log) ||
    lostTransportPackets(original, originalVideo, hasGapWithinGop(timesOf(frames), packets)) ||
    droppedAtJoin ||
    unread !== 0 ||
    errors.some((message) => dropped || !HARMLESS.test(message)) ||
    // An AVI has no timestamps, so what is skipped in its middle is missing at its end.
    (container.format.format_name === "avi" && fallsShort);
  if (!cutOff && !broken) return undefined;

  const spanned = (until: number): number => Math.round((until - start) / step);
  const declared = listedFrames(container, video, packets) || spanned(headerEnd);
  const stored = droppedAtJoin || unread !== 0 ? shown.length + unread : 0;
  const expected = declared || Math.max(stored, gaps && !cutOff ? spanned(end) : 0);
  return describeDamage(name, cutOff, frames.length, expected ? Math.max(expected, frames.length) : null);
}
