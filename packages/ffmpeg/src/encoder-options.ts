// Each encoder's arguments.

import { ENCODERS, type Encoding, isLossy, type LossyEncoding, type RateControl } from "@rescale/core/media";
import { frameCount, type VideoInfo } from "@rescale/core/video";
import { threadOptions } from "./decode.ts";

type LossyOptions = (encoding: LossyEncoding, video: VideoInfo, threads?: number) => string[];

const X265_BLOCK = 64;

const FFV1 = ["-pix_fmt", "bgr0", "-coder", "range_tab", "-threads", "1"];

/** A fractional QP, as the zone at the clip's end that takes the next whole one. */
function coarserZone({ value: qp }: RateControl, frames: number): string | undefined {
  const first = frames - Math.round((qp % 1) * frames);
  // x265 refuses a zone that ends where it starts, and takes one that ends past the clip.
  return first < frames ? `zones=${first},${frames},q=${Math.ceil(qp)}` : undefined;
}

function presetAndRate({ preset, rate }: LossyEncoding): string[] {
  return ["-preset", preset, "-qp", String(Math.floor(rate.value))];
}

const x264: LossyOptions = (encoding, { timing }, threads) => {
  const zone = coarserZone(encoding.rate, frameCount(timing));
  return [
    ...[...presetAndRate(encoding), ...(zone ? ["-x264-params", zone] : [])],
    // Unit 6 holds x264's settings as text, which would count as video bytes.
    ...["-bsf:v", "filter_units=remove_types=6", ...threadOptions({ threads })],
  ];
};

const x265: LossyOptions = (encoding, { format, timing }, threads) => {
  const parameters = [
    // `info=0` drops x265's settings text. With one frame thread, the stream is the same on any number of cores.
    "log-level=error:info=0:frame-threads=1",
    // On a single row of blocks, weighted prediction gives a stream that depends on x265's build and thread pool.
    format.height <= X265_BLOCK && "weightp=0",
    threads && `pools=${threads}`,
    coarserZone(encoding.rate, frameCount(timing)),
  ];
  return [
    ...[...presetAndRate(encoding), "-x265-params", parameters.filter(Boolean).join(":")],
    // Apple's players refuse the default tag.
    ...["-tag:v", "hvc1"],
  ];
};

const LOSSY_OPTIONS: Record<LossyEncoding["codec"], LossyOptions> = { hevc: x265, h264: x264 };

export function encoderOptions(encoding: Encoding, video: VideoInfo, threads?: number): string[] {
  const options = isLossy(encoding) ? LOSSY_OPTIONS[encoding.codec](encoding, video, threads) : FFV1;
  return ["-c:v", ENCODERS[encoding.codec].library, ...options];
}
