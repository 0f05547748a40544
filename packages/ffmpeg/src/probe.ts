import type { Fingerprint, Packet } from "@rescale/core/media";
import { RescaleError, sha256 } from "@rescale/core/support";
import type { MediaFile } from "@rescale/core/video";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

export interface SideData {
  side_data_type?: string;
  rotation?: number;
  displaymatrix?: string;
  [field: string]: string | number | undefined;
}

/** The parts of ffprobe's JSON that are read here. A stream and each of its frames both tell this much. */
export interface PictureFields {
  width?: number;
  height?: number;
  pix_fmt?: string;
  sample_aspect_ratio?: string;
  color_range?: string;
  color_space?: string;
  color_primaries?: string;
  color_transfer?: string;
  side_data_list?: SideData[];
}

export interface Stream extends PictureFields {
  index: number;
  codec_type: string;
  codec_name?: string;
  profile?: string;
  field_order?: string;
  has_b_frames?: number;
  /** 0 for audio of which nothing could be read. */
  channels?: number;
  time_base: string;
  r_frame_rate: string;
  avg_frame_rate: string;
  start_time?: string;
  duration?: string;
  nb_frames?: string;
  disposition?: { attached_pic?: number; default?: number; forced?: number };
  tags?: Record<string, string>;
}

export interface Frame extends PictureFields {
  best_effort_timestamp?: number;
  interlaced_frame?: number;
  /** `pkt_duration` before ffmpeg 6. */
  duration?: number;
  pkt_duration?: number;
}

export interface StoredPacket {
  stream_index: number;
  pts: number;
  dts: number;
  duration?: number;
  pos: string;
  size: string;
  flags: string;
  data_hash?: string;
}

export interface FfprobeOutput {
  streams: Stream[];
  format: {
    format_name: string;
    start_time?: string;
    duration?: string;
    size: string;
    /** It counts those that began too late in the file to be among `streams`. */
    nb_streams: number;
    tags?: Record<string, string>;
  };
  chapters?: unknown[];
  frames: Frame[];
  packets: StoredPacket[];
  /** Each line names its level. */
  log: string;
}

export interface ProbedContainer extends FfprobeOutput {
  comment?: string;
  /** An MPEG transport or program stream. */
  broadcast: boolean;
  /** Seconds to take from every timestamp: a broadcast stream's clock starts anywhere. */
  clockOffset: number;
  /** Its format lists its key frames, so that a seek is quick. */
  indexed: boolean;
}

async function probe<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  args: string[],
  level = "warning",
): Promise<FfprobeOutput> {
  const { json, log } = await runner.probe(["-v", `level+${level}`, "-of", "json=compact=1", ...args, "-i", { file }]);
  return { streams: [], frames: [], packets: [], ...JSON.parse(json), log };
}

export const packetsOf = ({ packets }: FfprobeOutput, { index }: Stream): StoredPacket[] =>
  packets.filter(({ stream_index }) => stream_index === index);

export const timesOf = (frames: Frame[]): number[] => frames.flatMap(({ best_effort_timestamp: time }) => time ?? []);

export const isKey = ({ flags }: StoredPacket): boolean => flags.includes("K");

export const dolbyVisionOf = ({ side_data_list }: Stream): SideData | undefined =>
  side_data_list?.find(({ side_data_type }) => side_data_type === "DOVI configuration record");

/** Containers differ in the case of their keys, and Matroska may add a language. */
export function tagOf({ tags = {} }: { tags?: Record<string, string> }, name: string): string | undefined {
  return Object.entries(tags).find(([key]) => [name, `${name}-eng`].includes(key.toLowerCase()))?.[1];
}

/** `withPackets` reads the whole file, though it decodes nothing. */
export async function probeContainer<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  name: string,
  { withPackets = false } = {},
): Promise<ProbedContainer> {
  const packets = withPackets ? ["-show_entries", "packet=stream_index,pts,dts,duration,pos,size,flags"] : [];
  const sections = [...packets, "-show_streams", "-show_format", "-show_chapters"];
  const probed = await probe(runner, file, sections).catch((error: unknown) => {
    if (!(error instanceof FfmpegError)) throw error;
    const cutOff = /moov atom not found|ended prematurely|End of file/.test(error.log);
    throw new RescaleError(
      "invalid-input",
      cutOff ? `${name} is cut off or damaged: copy it again` : `${name} is not a video file`,
    );
  });
  const { format } = probed;
  // ffmpeg would draw a text file as a terminal's screen.
  if (format.format_name === "tty") throw new RescaleError("invalid-input", `${name} is not a video file`);
  const broadcast = ["mpeg", "mpegts"].includes(format.format_name);
  return {
    ...probed,
    comment: tagOf(format, "comment"),
    broadcast,
    clockOffset: broadcast ? Number(format.start_time ?? 0) : 0,
    indexed: /^(mov|matroska),/.test(format.format_name),
  };
}

/** Frames are counted by decoding them, since packets can be hidden by an edit list, broken, or single fields. */
export function probeFrames<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  { index }: Stream,
  { onlyFirst = false } = {},
): Promise<Pick<FfprobeOutput, "frames" | "log">> {
  const timing = "best_effort_timestamp,interlaced_frame,duration,pkt_duration";
  const picture = "width,height,pix_fmt,sample_aspect_ratio,color_range,color_space,color_primaries,color_transfer";
  const selection = ["-select_streams", String(index), "-skip_loop_filter", "all"];
  if (onlyFirst) selection.push("-read_intervals", "%+#1");
  const entries = `frame=${timing},${picture}:frame_side_data=rotation`;
  // Only at that level does a decoder say that it concealed an error.
  return probe(runner, file, [...selection, "-show_entries", entries], "info");
}

export async function probePackets<File extends MediaFile>(runner: FfmpegRunner<File>, file: File): Promise<Packet[]> {
  const { packets } = await probe(runner, file, ["-select_streams", "V:0", "-show_entries", "packet=pts,size,flags"]);
  return inDisplayOrder(packets);
}

export function inDisplayOrder(packets: StoredPacket[]): Packet[] {
  return packets
    .toSorted((a, b) => a.pts - b.pts)
    .map((packet) => ({ bytes: Number(packet.size), key: isKey(packet) }));
}

/** A remux keeps the packets and their order, and hashing them takes no decoder. */
export async function probeFingerprint<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
): Promise<Fingerprint> {
  const { packets } = await probe(runner, file, [
    "-select_streams",
    "V:0",
    "-show_data_hash",
    "murmur3",
    "-show_entries",
    "packet=size,data_hash",
  ]);
  const hashes = new TextEncoder().encode(packets.map(({ data_hash }) => data_hash).join("\n"));
  return { bytes: packets.reduce((sum, { size }) => sum + Number(size), 0), sha256: await sha256(hashes) };
}
