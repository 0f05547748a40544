// Reads the quantisers from a stream's headers, which takes no decoder.

import type { FrameQuantiser, StreamQuantisers } from "@rescale/core/media";
import type { MediaFile } from "@rescale/core/video";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

/** One key frame interval of x264 and x265. */
const PACKETS = 250;
/** A packet's start, or one of the fields below with its bits and its value. */
const LINE =
  /Packet: (\d+) bytes|\b(?:pic_)?(init_qp_minus26|slice_qp_delta|base_q_idx|cu_qp_delta_enabled_flag) +[01]+ = (-?\d+)/g;

/** A codec whose headers ffmpeg cannot trace gives no frames. */
export async function readQuantisers<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  signal: AbortSignal,
): Promise<StreamQuantisers> {
  const tracing = [
    "-map",
    "0:V:0",
    "-c",
    "copy",
    "-bsf:v",
    "trace_headers",
    "-frames:v",
    String(PACKETS),
    "-f",
    "null",
    "-",
  ];
  const log = await runner
    .run(["-v", "info", "-nostats", "-i", { file }, ...tracing], signal)
    .catch((error: unknown) => (error instanceof FfmpegError ? "" : Promise.reject(error)));
  const frames: FrameQuantiser[] = [];
  const stream: StreamQuantisers = { kind: "h264", frames };
  let base = 26;
  let bytes = 0;
  for (const [, size, field, text] of log.matchAll(LINE)) {
    const value = Number(text);
    if (size) bytes = Number(size);
    else if (field === "init_qp_minus26") base = 26 + value;
    else if (field === "cu_qp_delta_enabled_flag") stream.kind = value === 1 ? "adaptive-hevc" : "hevc";
    // A packet's first slice, or first frame, stands for all of it.
    else if (bytes > 0) {
      if (field === "base_q_idx") stream.kind = "av1";
      frames.push({ bytes, quantiser: stream.kind === "av1" ? value : base + value });
      bytes = 0;
    }
  }
  return stream;
}
