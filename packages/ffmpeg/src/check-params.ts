// ffmpeg only warns of a parameter that its encoder does not know, and then encodes without it.

import { atRate, DEFAULT_QP, type Encoding, encoderOf, isLossy } from "@rescale/core/media";
import { optionError } from "@rescale/core/support";
import { type MediaFile, steadyTiming, type VideoInfo } from "@rescale/core/video";
import { encoderOptions } from "./encoder-options.ts";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

/** As ffmpeg's wrappers of x264, x265 and SVT-AV1 word it. */
const REFUSAL = /(?:Error parsing option '?|Unknown option: |Invalid value for )([\w-]+)/g;

const BLANK: VideoInfo = {
  format: { width: 128, height: 128, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: false },
  timing: steadyTiming(1, 25, 1),
  pixelAspect: [1, 1],
};

const accepted = new WeakMap<object, Set<string>>();

/** One blank frame is tried, so that a typing error shows before a long encode and not after it. */
export async function checkParams<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  encoding: Encoding,
  signal: AbortSignal,
): Promise<void> {
  if (!isLossy(encoding) || !encoding.params) return;
  const options = encoderOptions(atRate(encoding, "crf", DEFAULT_QP), BLANK, { threads: runner.threads });
  const known = accepted.get(runner) ?? new Set();
  if (known.has(options.join())) return;
  const blank = ["-f", "lavfi", "-i", `color=s=${BLANK.format.width}x${BLANK.format.height}:d=0.04`];
  const log = await runner
    .run(["-v", "warning", "-filter_threads", "1", ...blank, ...options, "-f", "null", "-"], signal)
    // Parameters may suit the real frames and not this one. Otherwise the real encode fails, and says why.
    .catch((error: unknown) => (error instanceof FfmpegError ? error.log : Promise.reject(error)));
  const names = [...log.matchAll(REFUSAL)].map(([, name]) => name);
  const refused = encoding.params.split(":").filter((param) => names.includes(param.split("=")[0]));
  if (refused.length > 0)
    throw optionError(
      (option) =>
        `${option("encoderParams")} is invalid: ${encoderOf(encoding).name} does not take ${refused.join(" or ")}`,
    );
  accepted.set(runner, known.add(options.join()));
}
