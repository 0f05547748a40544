// SVT-AV1 has its tune for SSIM since 1.7.0, and Debian 12 has 1.4:
// https://github.com/AOMediaCodec/SVT-AV1/blob/master/CHANGELOG.md

import type { Encoding } from "@rescale/core/media";
import type { MediaFile } from "@rescale/core/video";
import { SVT_TUNES } from "./encoder-options.ts";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

const knowsSsim = new WeakMap<object, boolean>();

/** ffmpeg does not tell its encoders' versions, and frames can be sent only once. So one blank frame is tried first. */
async function trySsim<File extends MediaFile>(runner: FfmpegRunner<File>, signal: AbortSignal): Promise<boolean> {
  const encoder = ["-c:v", "libsvtav1", "-svtav1-params", `tune=${SVT_TUNES.ssim}`];
  try {
    await runner.run(
      ["-v", "error", "-f", "lavfi", "-i", "color=s=64x64:d=0.04", ...encoder, "-f", "null", "-"],
      signal,
    );
    return true;
  } catch (error) {
    if (!(error instanceof FfmpegError && error.log.includes("Invalid tune flag"))) throw error;
    runner.onNote?.("This ffmpeg's SVT-AV1 is older than 1.7 and cannot tune for SSIM, so it tunes for PSNR");
    return false;
  }
}

/** The tune for PSNR is the nearest that an older encoder has: it too is free of psychovisual tuning. */
export async function withKnownTune<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  encoding: Encoding,
  signal: AbortSignal,
): Promise<Encoding> {
  if (encoding.codec !== "av1" || encoding.tune !== "ssim") return encoding;
  if (!knowsSsim.has(runner)) knowsSsim.set(runner, await trySsim(runner, signal));
  return knowsSsim.get(runner) ? encoding : { ...encoding, tune: "psnr" };
}
