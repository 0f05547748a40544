import type { MediaFile } from "@rescale/core/video";
import { keepEveryFrame, threadOptions } from "./decode.ts";
import type { FfmpegRunner } from "./runner.ts";

/** YUV is hashed as it is decoded. RGB loses its fourth byte, whose value no standard fixes. */
const STORED_FORMATS = "rgb24|yuv420p|yuvj420p|yuv444p|yuvj444p";

/** Decoding is exact by the codecs' standards, so any ffmpeg gives the same sum, from any container. */
export async function checksumOf<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  signal: AbortSignal,
): Promise<string> {
  const args = [
    ...["-v", "error", "-max_error_rate", "1", ...threadOptions(runner), "-noautorotate", "-i", { file }],
    ...["-map", "0:V:0", "-threads", "1", ...(await keepEveryFrame(runner))],
    ...["-vf", `format=${STORED_FORMATS},setpts=N/TB`, "-f", "hash", "-hash", "sha256"],
  ];
  const decoder = new TextDecoder();
  let line = "";
  for await (const piece of runner.stream(args, signal)) line += decoder.decode(piece);
  return line.trim().replace("SHA256=", "");
}
