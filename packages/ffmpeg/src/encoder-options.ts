// Each encoder's ffmpeg arguments. What an encoder is and takes is in core/src/media/encoders.ts.

import {
  type Encoding,
  encoderOf,
  formatParams,
  framesPerGop,
  isLossy,
  type LossyCodec,
  type LossyEncoding,
  lossyEncoderOf,
  PRESETS,
  parseParams,
  type RateControl,
  type Tune,
} from "@rescale/core/media";
import {
  CHROMATICITY_STEPS,
  frameCount,
  LUMINANCE_STEPS,
  type MasteringDisplay,
  spansOf,
  type VideoInfo,
} from "@rescale/core/video";
import { threadOptions } from "./decode.ts";
import { piecewise } from "./timestamps.ts";

/** `pass` is for a bitrate. */
export interface EncoderRun {
  threads?: number;
  pass?: 1 | 2;
}

interface EncoderArguments {
  /** They follow `-c:v LIBRARY`. */
  options(encoding: LossyEncoding, run: EncoderRun): string[];
  /** The option that takes its own parameters. */
  paramsOption: string;
  params(encoding: LossyEncoding, video: VideoInfo, run: EncoderRun): string[];
  /** The parameters that close each GOP, and start none at a cut unasked. */
  onlyGivenGops: string;
  bitstreamFilters?(encoding: LossyEncoding): string[];
  /** Set if it makes no use of the frame rate at a constant QP. */
  qpIgnoresFrameRate?: boolean;
}

/** A sum is shorter to write than a search, but ffmpeg limits how deep an expression may be. */
const FRAMES_IN_A_SUM = 32;
const X265_BLOCK = 64;
/** In bits. x264 and x265 take no more. */
const MAX_BUFFER = 2e9;

const kbitOf = (bits: number): number => Math.floor(bits / 1000);

function ffv1Options({ format }: VideoInfo): string[] {
  return ["-pix_fmt", format.depth > 8 ? "gbrp10le" : "bgr0", "-coder", "range_tab", "-threads", "1"];
}

/** For each of `PRESETS`. */
const SVT_PRESETS = [12, 11, 10, 9, 8, 6, 5, 4, 2, 0];
export const SVT_TUNES: Partial<Record<Tune, number>> = { vq: 0, psnr: 1, ssim: 2 };
/** One level is this many steps of AV1's quantiser index. */
const INDICES_PER_LEVEL = 4;

/** A fractional QP, as the zone at the clip's end that takes the next whole one. */
function coarserZone({ mode, value: qp }: RateControl, frames: number): string[] {
  const first = frames - Math.round((qp % 1) * frames);
  // x265 refuses a zone that ends where it starts, and takes one that ends past the clip.
  return mode === "qp" && first < frames ? [`zones=${first},${frames},q=${Math.ceil(qp)}`] : [];
}

/** As x265 and SVT-AV1 take it. Each has its own way to write a coordinate and a luminance. */
function masteringText(
  { green, blue, red, white, maxLuminance, minLuminance }: MasteringDisplay,
  coordinate: (value: number) => number | string,
  luminance: (nits: number) => number | string,
): string {
  const points = Object.entries({ G: green, B: blue, R: red, WP: white });
  const colours = points.map(([name, point]) => `${name}(${point.map(coordinate)})`);
  return `${colours.join("")}L(${luminance(maxLuminance)},${luminance(minLuminance)})`;
}

const countOf =
  (steps: number) =>
  (value: number): number =>
    Math.round(value * steps);
/** Never with an exponent. */
const decimal = (value: number): string => value.toFixed(5);

function x26xOptions({ preset, tune, rate: { mode, value } }: LossyEncoding): string[] {
  const args = ["-preset", preset];
  if (tune) args.push("-tune", tune);
  args.push(mode === "bitrate" ? "-b:v" : `-${mode}`, String(mode === "qp" ? Math.floor(value) : value));
  return args;
}

/** The buffer holds two seconds at the cap, as is usual for streaming. */
function vbvParams({ maxrate }: LossyEncoding): string[] {
  return maxrate ? [`vbv-maxrate=${kbitOf(maxrate)}`, `vbv-bufsize=${kbitOf(Math.min(2 * maxrate, MAX_BUFFER))}`] : [];
}

/** Parameters of x264 whose effect lies in an SEI message. */
const NEEDS_SEI = /nal.hrd|open.gop|intra.refresh|pic.struct|frame.packing|bluray|mastering|cll|alternative.transfer/;

const X264: EncoderArguments = {
  options(encoding, { threads, pass }) {
    const args = x26xOptions(encoding);
    if (pass) args.push("-pass", String(pass));
    return [...args, ...threadOptions({ threads })];
  },
  paramsOption: "-x264-params",
  onlyGivenGops: "scenecut=0",
  params(encoding, { timing }) {
    const parameters = [...coarserZone(encoding.rate, frameCount(timing)), ...vbvParams(encoding)];
    // Its slices would depend on the cores, and they crash ffmpeg.wasm.
    if (encoding.tune === "zerolatency") parameters.push("sliced-threads=0");
    return parameters;
  },
  // The SEI holds x264's settings as text, which would count as video bytes.
  bitstreamFilters: ({ params = "" }) => (NEEDS_SEI.test(params) ? [] : ["filter_units=remove_types=6"]),
  qpIgnoresFrameRate: true,
};

const X265: EncoderArguments = {
  options(encoding, { pass }) {
    const args = x26xOptions(encoding);
    // Apple's players refuse HEVC's default tag: https://github.com/blakeblackshear/frigate/pull/10105
    if (pass !== 1) args.push("-tag:v", "hvc1");
    return args;
  },
  paramsOption: "-x265-params",
  onlyGivenGops: "scenecut=0:open-gop=0",
  params(encoding, { format, timing }, { threads, pass }) {
    // `info=0` drops x265's settings text. With one frame thread, the stream is the same on any number of cores.
    const parameters = ["log-level=error", "info=0", "frame-threads=1"];
    // On a single row of blocks, weighted prediction gives a stream that depends on x265's build and thread pool.
    if (format.height <= X265_BLOCK) parameters.push("weightp=0");
    // With fewer frames than B-frames delay it by, x265 3.5 takes its decoding times from memory that it never set:
    // https://github.com/Multicorewareinc/x265/issues/781
    if (frameCount(timing) <= 2) parameters.push("bframes=0");
    if (threads) parameters.push(`pools=${threads}`);
    if (pass) parameters.push(`pass=${pass}`);
    parameters.push(...coarserZone(encoding.rate, frameCount(timing)), ...vbvParams(encoding));
    // Without it, a capped stream differs from run to run.
    if (encoding.maxrate) parameters.push("const-vbv=1");
    const { masteringDisplay: display, contentLight: light } = format;
    if (display)
      parameters.push(
        `master-display=${masteringText(display, countOf(CHROMATICITY_STEPS), countOf(LUMINANCE_STEPS))}`,
      );
    if (light) parameters.push(`max-cll=${light.maxCll},${light.maxFall}`);
    return parameters;
  },
  qpIgnoresFrameRate: true,
};

const SVT_AV1: EncoderArguments = {
  options({ preset, rate: { mode, value } }) {
    const speed = SVT_PRESETS[(PRESETS as readonly string[]).indexOf(preset)] ?? preset;
    return ["-preset", String(speed), `-${mode}`, String(Math.floor(value))];
  },
  paramsOption: "-svtav1-params",
  onlyGivenGops: "irefresh-type=2",
  params({ tune, maxrate, rate: { value } }, { format }) {
    const parameters: string[] = [];
    if (tune) parameters.push(`tune=${SVT_TUNES[tune]}`);
    if (maxrate) parameters.push(`mbr=${kbitOf(maxrate)}`);
    // It takes whole levels, so the fraction is added to the index of each kind of frame.
    const offset = Math.floor(INDICES_PER_LEVEL * (value % 1));
    if (offset) {
      parameters.push("use-fixed-qindex-offsets=2", `key-frame-qindex-offset=${offset}`);
      parameters.push(`qindex-offsets=[${Array(6).fill(offset)}]`);
    }
    const { masteringDisplay: display, contentLight: light } = format;
    if (display) parameters.push(`mastering-display=${masteringText(display, decimal, decimal)}`);
    if (light) parameters.push(`content-light=${light.maxCll},${light.maxFall}`);
    return parameters;
  },
};

const ENCODERS: Record<LossyCodec, EncoderArguments> = { hevc: X265, h264: X264, av1: SVT_AV1 };

function gopParams({ codec, keyint }: LossyEncoding, { timing, keyFrames }: VideoInfo): string[] {
  if (!keyint) return [];
  return [`keyint=${framesPerGop(keyint, timing)}`, keyFrames ? ENCODERS[codec].onlyGivenGops : ""];
}

/** For the key frames that `keyint` does not give by itself. */
function forcedKeyFrames({ keyint = 0 }: LossyEncoding, { timing, keyFrames = [] }: VideoInfo): string[] {
  const gop = keyFrames.length > 0 ? framesPerGop(keyint, timing) : 0;
  const early = keyFrames.filter((frame, place) => frame - keyFrames[place - 1] < gop);
  if (early.length === 0) return [];
  const pieces = spansOf(early.length, FRAMES_IN_A_SUM).map(({ start, count }) => {
    const own = early.slice(start, start + count);
    return { from: own[0], formula: own.map((frame) => `eq(n,${frame})`).join("+") };
  });
  return ["-forced-idr", "1", "-force_key_frames", `expr:${piecewise("n", pieces)}`];
}

function lossyOptions(encoding: LossyEncoding, video: VideoInfo, run: EncoderRun): string[] {
  const encoder = ENCODERS[encoding.codec];
  const wide = encoding.wideSearch && lossyEncoderOf(encoding).wideSearch;
  const params = formatParams([
    ...encoder.params(encoding, video, run).flatMap(parseParams),
    ...gopParams(encoding, video).flatMap(parseParams),
    ...parseParams(wide || ""),
    ...parseParams(encoding.params ?? ""),
  ]);
  const args = [...encoder.options(encoding, run), ...forcedKeyFrames(encoding, video)];
  if (params) args.push(encoder.paramsOption, params);
  return args;
}

export function encoderOptions(encoding: Encoding, video: VideoInfo, run: EncoderRun): string[] {
  const options = isLossy(encoding) ? lossyOptions(encoding, video, run) : ffv1Options(video);
  return ["-c:v", encoderOf(encoding).library ?? "", ...options];
}

export function bitstreamFilters(encoding: Encoding): string[] {
  return (isLossy(encoding) && ENCODERS[encoding.codec].bitstreamFilters?.(encoding)) || [];
}

export function ignoresFrameRate(encoding: Encoding): boolean {
  return isLossy(encoding) && encoding.rate.mode === "qp" && Boolean(ENCODERS[encoding.codec].qpIgnoresFrameRate);
}
