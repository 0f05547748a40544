import { readFraming } from "@rescale/core/container";
import { RescaleError } from "@rescale/core/support";
import {
  assumedMatrix,
  checkFrameSize,
  type Damage,
  type Depth,
  hdrOf,
  type Layout,
  type Matrix,
  type MediaFile,
  type Timing,
  timingFromTimestamps,
  type VideoInfo,
} from "@rescale/core/video";
import { rememberContents } from "./contents.ts";
import { findDamage } from "./damage.ts";
import { removeDiscontinuities } from "./discontinuities.ts";
import { type Geometry, geometryOf } from "./geometry.ts";
import { framesByIndex } from "./indexed-frames.ts";
import { findMainVideo } from "./main-video.ts";
import { pausesAtJoin } from "./mpeg-ts.ts";
import { type Frame, type ProbedContainer, probeContainer, probeFrames, type Stream, tagOf } from "./probe.ts";
import type { FfmpegRunner } from "./runner.ts";

/** A file's main video stream, and how to decode it. */
export interface VideoStream extends Pick<Geometry, "letterboxed" | "reinitsFilters" | "margins"> {
  index: number;
  video: VideoInfo;
  comment?: string;
  damage?: Damage;
  /** Its frames have not been decoded yet, so decoding must stop at any that is not as described. */
  fromIndex: boolean;
  interlaced: boolean;
  /** It is to be decoded with its alpha channel. */
  alpha: boolean;
  /** Set where ffmpeg's own choice would not do. */
  decoder?: string;
  /** This ffmpeg would crop by itself, as 7.1 and later do. */
  autoCrops: boolean;
  /** For recordings that were joined: a copy with one clock, which all else here describes. */
  retimed?: { file: MediaFile; clockJumps: boolean };
  /** Recordings were joined with some time missing between them. */
  pausesAtJoin: boolean;
  /** A frame can be found by its time, without decoding all before it. */
  seekable: boolean;
  lossless?: boolean;
  lacksMatrix: boolean;
  /** Of a sample as it is stored. */
  bits: number;
}

const MATRICES: Record<string, Matrix> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  bt2020nc: "bt2020",
  bt2020c: "bt2020",
};

/** WebM keeps alpha beside the picture, where only libvpx looks for it: https://github.com/mpv-player/mpv/issues/10304 */
const ALPHA_DECODERS: Partial<Record<string, string>> = { vp8: "libvpx", vp9: "libvpx-vp9" };

const hasAlpha = ({ pix_fmt = "" }: Frame): boolean => /^(yuva|ya|gbrap|rgba|bgra|argb|abgr|pal8)/.test(pix_fmt);

/** A name such as `rgb48le` counts a whole pixel's bits, and one such as `rgb565le` has no more than 8 for a sample. */
function bitsOf(pixelFormat: string): number {
  if (!/(?<!(rgb|bgr)(444|555|565))[lb]e$/.test(pixelFormat)) return 8;
  if (/(48|64)[lb]e$/.test(pixelFormat)) return 16;
  return Number(/(12|14|16|32)[lb]e$/.exec(pixelFormat)?.[1] ?? 10);
}

function depthOf(bits: number, layout: Layout): Depth {
  if (bits === 8) return 8;
  return layout === "rgba" ? 16 : 10;
}

/** A clip of more than `decodesUpTo` pixels is described by its index, where that can be trusted. `known` spares reading that. */
export async function probeVideo<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  given: File,
  name: string,
  decodesUpTo = Number.POSITIVE_INFINITY,
  known?: ProbedContainer,
): Promise<VideoStream> {
  const original = known ?? (await probeContainer(runner, given, name, { withPackets: true }));
  const retimed = await removeDiscontinuities(runner, given, original, findMainVideo(name, original));
  const file = retimed?.file ?? given;
  const container = retimed ? await probeContainer(runner, file, name, { withPackets: true }) : original;
  const stream = findMainVideo(name, container);
  rememberContents(runner, file, container, stream);
  const undecodable = new RescaleError(
    "invalid-input",
    `${name} holds no frame that can be decoded: it is damaged, cut off, or in a codec (${stream.codec_name ?? "unknown"}) that this ffmpeg lacks`,
  );
  if (!stream.width || !stream.height || !stream.pix_fmt) throw undecodable;
  // Before a frame of that size is decoded.
  checkFrameSize(name, { width: stream.width, height: stream.height });
  const listed = framesByIndex(container, stream) ?? [];
  const fromIndex = listed.length * stream.width * stream.height > decodesUpTo;
  const { frames, log } = fromIndex ? { frames: listed, log: "" } : await probeFrames(runner, file, stream);
  if (frames.length === 0) throw undecodable;

  const layout = layoutOf(stream.pix_fmt);
  const stored = { width: stream.width, height: stream.height, layout };
  const framing = container.indexed ? await readFraming((...part) => runner.read(file, ...part), stored) : {};
  const { width, height, pixelAspect, margins, letterboxed, reinitsFilters } = geometryOf(frames, stream, framing);
  checkFrameSize(name, { width, height });
  // Where container and bitstream disagree, ffmpeg 5 gives a stream the bitstream's tags, and later ones do not.
  const needsFirst = fromIndex && (await runner.majorVersion()) > 5;
  const [first] = needsFirst ? (await probeFrames(runner, file, stream, { onlyFirst: true })).frames : frames;
  // VP8 cannot name a matrix, and its decoder always says BT.601.
  const tagged = stream.codec_name === "vp8" ? [stream] : [first, stream];
  const tag = (key: "color_range" | "color_space" | "color_primaries" | "color_transfer"): string | undefined =>
    tagged.map((own) => own?.[key]).find((value) => value && value !== "unknown" && value !== "reserved");
  const fullRange = tag("color_range") === "pc" || stream.pix_fmt.startsWith("yuvj");
  const decoder = tagOf(stream, "alpha_mode") === "1" ? ALPHA_DECODERS[stream.codec_name ?? ""] : undefined;
  const bits = bitsOf(stream.pix_fmt);
  const colours = { primaries: tag("color_primaries"), transfer: tag("color_transfer") };
  // Screen recorders tag 8-bit RGB as their display is set. In FFV1 it is a lossless export of 8-bit HDR.
  const isMistagged = hdrOf(colours) && layout === "rgba" && bits === 8 && stream.codec_name !== "ffv1";
  const damage = findDamage(name, container, stream, { frames, log }, original);
  return {
    index: stream.index,
    comment: container.comment,
    damage,
    fromIndex,
    decoder,
    letterboxed,
    reinitsFilters,
    margins,
    retimed,
    pausesAtJoin: !damage && pausesAtJoin(original, frames),
    autoCrops: stream.side_data_list?.some(({ side_data_type }) => side_data_type === "Frame Cropping") ?? false,
    lossless: isLossless(stream),
    lacksMatrix: !tag("color_space"),
    bits,
    // What a decoder makes of a damaged frame depends on where it started.
    seekable: container.indexed && !damage && timesRise(frames),
    interlaced: frames.some(({ interlaced_frame }) => interlaced_frame),
    alpha: decoder !== undefined || frames.some(hasAlpha),
    video: {
      format: {
        width,
        height,
        layout,
        depth: depthOf(bits, layout),
        matrix: MATRICES[tag("color_space") ?? ""] ?? assumedMatrix({ width, height }),
        // ffmpeg 5 pads with the black of limited range, whatever the frames have.
        fullRange: fullRange && layout !== "rgba" && !letterboxed,
        primaries: isMistagged ? undefined : colours.primaries,
        transfer: isMistagged ? undefined : colours.transfer,
      },
      timing: timingOf(frames, stream, container.clockOffset),
      pixelAspect,
    },
  };
}

function timesRise(frames: Frame[]): boolean {
  const times = frames.map((frame) => frame.best_effort_timestamp ?? Number.NaN);
  return times.slice(1).every((time, before) => time > times[before]);
}

function isLossless({ codec_name = "", profile, pix_fmt = "" }: Stream): boolean {
  // x264 takes that profile for 4:2:0 only when it is lossless.
  if (codec_name === "h264") return profile === "High 4:4:4 Predictive" && pix_fmt.startsWith("yuv420p");
  return /^(ffv1|rawvideo|a?png|huffyuv|ffvhuff|utvideo|magicyuv|qtrle|v210)$/.test(codec_name);
}

/** YUV stays YUV, so that our own kernels do the one conversion to RGB. */
function layoutOf(pixelFormat: string): Layout {
  if (!/^(yuv|yuy|yvy|uyv|nv|p[024]1)/.test(pixelFormat)) return "rgba";
  if (/420|^nv(12|21)|^p01/.test(pixelFormat)) return "yuv420p";
  return pixelFormat.includes("422") ? "yuv422p" : "yuv444p";
}

function timingOf(frames: Frame[], stream: Stream, clockOffset: number): Timing {
  const [unit, timescale] = stream.time_base.split("/").map(Number);
  const [rateFrames, rateSeconds] = stream.r_frame_rate.split("/").map(Number);
  const nominal = Math.round((timescale * rateSeconds) / rateFrames) || Math.round(timescale / 25);
  const timestamps: number[] = [];
  for (const { best_effort_timestamp: timestamp } of frames) {
    const guess = timestamps.length ? timestamps[timestamps.length - 1] + nominal : 0;
    timestamps.push(timestamp === undefined ? guess : timestamp * unit - Math.round(clockOffset * timescale));
  }
  const last = frames[frames.length - 1];
  return timingFromTimestamps(timestamps, (last.duration ?? last.pkt_duration ?? 0) * unit || nominal, timescale);
}
