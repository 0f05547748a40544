import type { Packet } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import {
  assumedMatrix,
  checkFrameSize,
  HDR_NAMES,
  type Layout,
  type Matrix,
  type MediaFile,
  type Timing,
  timingFromTimestamps,
  type VideoInfo,
} from "@rescale/core/video";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

/** The parts of ffprobe's JSON that are read here. */
interface Stream {
  index: number;
  codec_type: string;
  codec_name?: string;
  profile?: string;
  width?: number;
  height?: number;
  pix_fmt?: string;
  sample_aspect_ratio?: string;
  time_base: string;
  r_frame_rate: string;
  color_range?: string;
  color_space?: string;
  color_primaries?: string;
  color_transfer?: string;
  disposition?: { attached_pic?: number };
  side_data_list?: { rotation?: number }[];
}

interface Frame {
  best_effort_timestamp?: number;
  interlaced_frame?: number;
  /** `pkt_duration` before ffmpeg 6. */
  duration?: number;
  pkt_duration?: number;
}

interface Probed {
  streams: Stream[];
  format: { format_name: string; start_time?: string; tags?: Record<string, string> };
  frames: Frame[];
  packets: { pts: number; size: string; flags: string }[];
}

export interface ProbedContainer {
  streams: Stream[];
  comment?: string;
  /** Seconds to take from every timestamp: a broadcast stream's clock starts anywhere. */
  clockOffset: number;
  /** Its format lists its key frames, so that a seek is quick. */
  indexed: boolean;
}

export interface VideoStream {
  index: number;
  video: VideoInfo;
  interlaced: boolean;
  /** It is to be decoded to 10 bits a sample. */
  deep: boolean;
  /** A frame can be found by its time, without decoding all before it. */
  seekable: boolean;
  lossless?: boolean;
}

const MATRICES: Record<string, Matrix> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  bt2020nc: "bt2020",
  bt2020c: "bt2020",
};

async function probe<File extends MediaFile>(runner: FfmpegRunner<File>, file: File, args: string[]): Promise<Probed> {
  const json = await runner.probe(["-v", "error", "-of", "json=compact=1", ...args, "-i", { file }]);
  return { streams: [], frames: [], packets: [], ...JSON.parse(json) };
}

export async function probeContainer<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  name: string,
): Promise<ProbedContainer> {
  const { streams, format } = await probe(runner, file, ["-show_streams", "-show_format"]).catch((error: unknown) => {
    if (!(error instanceof FfmpegError)) throw error;
    const cutOff = /moov atom not found|ended prematurely|End of file/.test(error.log);
    throw new RescaleError(
      "invalid-input",
      cutOff ? `${name} is cut off or damaged: copy it again` : `${name} is not a video file`,
    );
  });
  // ffmpeg would draw a text file as a terminal's screen.
  if (format.format_name === "tty") throw new RescaleError("invalid-input", `${name} is not a video file`);
  const broadcast = ["mpeg", "mpegts"].includes(format.format_name);
  return {
    streams,
    comment: Object.entries(format.tags ?? {}).find(([key]) => key.toLowerCase() === "comment")?.[1],
    clockOffset: broadcast ? Number(format.start_time ?? 0) : 0,
    indexed: /^(mov|matroska),/.test(format.format_name),
  };
}

/** Frames are counted by decoding them, since packets can be hidden by an edit list, broken, or single fields. */
export async function probeVideo<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  name: string,
  { streams, clockOffset, indexed }: ProbedContainer,
): Promise<VideoStream> {
  const stream = streams.find(({ codec_type, disposition }) => codec_type === "video" && !disposition?.attached_pic);
  if (!stream) {
    const audio = streams.some(({ codec_type }) => codec_type === "audio");
    throw new RescaleError(
      "invalid-input",
      audio ? `${name} holds only audio, and no picture` : `${name} holds no picture`,
    );
  }
  const undecodable = new RescaleError(
    "invalid-input",
    `${name} holds no frame that can be decoded: it is damaged, cut off, or in a codec (${stream.codec_name ?? "unknown"}) that this ffmpeg lacks`,
  );
  if (!stream.width || !stream.height || !stream.pix_fmt) throw undecodable;
  const rotation = stream.side_data_list?.find((data) => data.rotation !== undefined)?.rotation ?? 0;
  const upright = <T>(pair: [T, T]): [T, T] => (Math.abs(rotation) % 180 === 90 ? [pair[1], pair[0]] : pair);
  const [width, height] = upright([stream.width, stream.height]);
  checkFrameSize(name, { width, height });

  const entries = "frame=best_effort_timestamp,interlaced_frame,duration,pkt_duration";
  const selection = ["-select_streams", String(stream.index), "-skip_loop_filter", "all"];
  const { frames } = await probe(runner, file, [...selection, "-show_entries", entries]);
  if (frames.length === 0) throw undecodable;

  const [aspectX, aspectY] = (stream.sample_aspect_ratio ?? "").split(":").map(Number);
  const layout = layoutOf(stream.pix_fmt);
  const tag = (value?: string): string | undefined => (value === "unknown" || value === "reserved" ? undefined : value);
  return {
    index: stream.index,
    lossless: isLossless(stream),
    seekable: indexed && timesRise(frames),
    interlaced: frames.some(({ interlaced_frame }) => interlaced_frame),
    deep: layout !== "rgba" && (/[lb]e$/.test(stream.pix_fmt) || HDR_NAMES[stream.color_transfer ?? ""] !== undefined),
    video: {
      format: {
        width,
        height,
        layout,
        matrix: MATRICES[stream.color_space ?? ""] ?? assumedMatrix({ width, height }),
        fullRange: layout !== "rgba" && (stream.color_range === "pc" || stream.pix_fmt.startsWith("yuvj")),
      },
      timing: timingOf(frames, stream, clockOffset),
      pixelAspect: aspectX > 0 && aspectY > 0 ? upright([aspectX, aspectY]) : [1, 1],
      primaries: tag(stream.color_primaries),
      transfer: tag(stream.color_transfer),
    },
  };
}

function timesRise(frames: Frame[]): boolean {
  const times = frames.map((frame) => frame.best_effort_timestamp ?? Number.NaN);
  return times.slice(1).every((time, before) => time > times[before]);
}

function isLossless({ codec_name = "", profile, pix_fmt }: Stream): boolean {
  // x264 takes that profile for 4:2:0 only when it is lossless.
  if (codec_name === "h264") return profile === "High 4:4:4 Predictive" && pix_fmt === "yuv420p";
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

export async function probePackets<File extends MediaFile>(runner: FfmpegRunner<File>, file: File): Promise<Packet[]> {
  const { packets } = await probe(runner, file, ["-select_streams", "v:0", "-show_entries", "packet=pts,size,flags"]);
  return packets
    .sort((a, b) => a.pts - b.pts)
    .map(({ size, flags }) => ({ bytes: Number(size), key: flags.includes("K") }));
}
