// Each encoder's arguments.

import { type Encoding, encoderOf, isLossy, type LossyEncoding, PRESETS, type RateControl } from "@rescale/core/media";
import { frameCount, type VideoInfo } from "@rescale/core/video";
import { threadOptions } from "./decode.ts";

/** `pass` is for a bitrate. */
export interface EncoderRun {
  threads?: number;
  pass?: 1 | 2;
}

type LossyOptions = (encoding: LossyEncoding, video: VideoInfo, run: EncoderRun) => string[];

const X265_BLOCK = 64;

const FFV1 = ["-pix_fmt", "bgr0", "-coder", "range_tab", "-threads", "1"];

/** For each of x265's names, from the fastest on. */
const SVT_PRESETS = [12, 11, 10, 9, 8, 6, 5, 4, 2, 0];
export const SVT_TUNES = { psnr: 1, ssim: 2 };
/** One level is this many steps of AV1's quantiser index. */
const INDICES_PER_LEVEL = 4;

/** A fractional QP, as the zone at the clip's end that takes the next whole one. */
function coarserZone({ mode, value: qp }: RateControl, frames: number): string | undefined {
  const first = frames - Math.round((qp % 1) * frames);
  // x265 refuses a zone that ends where it starts, and takes one that ends past the clip.
  return mode === "qp" && first < frames ? `zones=${first},${frames},q=${Math.ceil(qp)}` : undefined;
}

function x26xOptions({ preset, tune, rate: { mode, value } }: LossyEncoding): string[] {
  const rate = { qp: ["-qp", Math.floor(value)], crf: ["-crf", value], bitrate: ["-b:v", value] }[mode];
  return ["-preset", preset, ...(tune ? ["-tune", tune] : []), ...rate.map(String)];
}

const x264: LossyOptions = (encoding, { timing }, { threads, pass }) => {
  const zone = coarserZone(encoding.rate, frameCount(timing));
  return [
    ...[...x26xOptions(encoding), ...(zone ? ["-x264-params", zone] : []), ...(pass ? ["-pass", String(pass)] : [])],
    ...threadOptions({ threads }),
  ];
};

const x265: LossyOptions = (encoding, { format, timing }, { threads, pass }) => {
  const parameters = [
    // `info=0` drops x265's settings text. With one frame thread, the stream is the same on any number of cores.
    "log-level=error:info=0:frame-threads=1",
    // On a single row of blocks, weighted prediction gives a stream that depends on x265's build and thread pool.
    format.height <= X265_BLOCK && "weightp=0",
    // With fewer frames than B-frames delay it by, x265 3.5 takes its decoding times from memory that it never set:
    // https://github.com/Multicorewareinc/x265/issues/781
    frameCount(timing) <= 2 && "bframes=0",
    threads && `pools=${threads}`,
    pass && `pass=${pass}`,
    coarserZone(encoding.rate, frameCount(timing)),
  ];
  return [...x26xOptions(encoding), "-x265-params", parameters.filter(Boolean).join(":")];
};

const svtAv1: LossyOptions = ({ preset, tune, rate: { mode, value } }) => {
  const offset = Math.floor(INDICES_PER_LEVEL * (value % 1));
  const parameters = [
    tune && `tune=${SVT_TUNES[tune]}`,
    // It takes whole levels, so the fraction is added to the index of each kind of frame.
    offset && `use-fixed-qindex-offsets=2:key-frame-qindex-offset=${offset}:qindex-offsets=[${Array(6).fill(offset)}]`,
  ].filter(Boolean);
  return [
    ...[
      "-preset",
      String(SVT_PRESETS[(PRESETS as readonly string[]).indexOf(preset)] ?? preset),
      `-${mode}`,
      String(Math.floor(value)),
    ],
    ...(parameters.length > 0 ? ["-svtav1-params", parameters.join(":")] : []),
  ];
};

const LOSSY_OPTIONS: Record<LossyEncoding["codec"], LossyOptions> = { hevc: x265, h264: x264, av1: svtAv1 };

/** Unit 6 holds x264's settings as text, which would count as video bytes. */
export const packetFilters = ({ codec }: Encoding): string[] =>
  codec === "h264" ? ["filter_units=remove_types=6"] : [];

export function encoderOptions(encoding: Encoding, video: VideoInfo, run: EncoderRun): string[] {
  const options = isLossy(encoding) ? LOSSY_OPTIONS[encoding.codec](encoding, video, run) : FFV1;
  // Apple's players refuse HEVC's default tag: https://github.com/blakeblackshear/frigate/pull/10105
  const tag = encoding.codec === "hevc" && run.pass !== 1 ? ["-tag:v", "hvc1"] : [];
  return ["-c:v", encoderOf(encoding).library ?? "", ...options, ...tag];
}
