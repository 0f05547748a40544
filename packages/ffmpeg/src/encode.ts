import { type EncodeRequest, type Encoding, encoderOf, type FirstPass, type RawVideo } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import {
  type Bytes,
  channelOf,
  frameRateOf,
  hasHdrMetadata,
  type Matrix,
  type MediaFile,
  pixelsOf,
  type Timing,
  type VideoInfo,
} from "@rescale/core/video";
import { withKnownTune } from "./av1-tune.ts";
import { checkParams } from "./check-params.ts";
import { keepEveryFrame, threadOptions } from "./decode.ts";
import { bitstreamFilters, type EncoderRun, encoderOptions, ignoresFrameRate } from "./encoder-options.ts";
import { mux, type VideoInput } from "./mux.ts";
import { inMatroska } from "./raw-matroska.ts";
import type { Argument, FfmpegRunner } from "./runner.ts";
import { timestampFilters } from "./timestamps.ts";

const MATRIX_NAMES: Record<Matrix, string> = { bt601: "smpte170m", bt709: "bt709", bt2020: "bt2020nc" };

/** Tags are set on the frames, from where every version of ffmpeg passes them on without converting anything. */
function colourFilters({ format, pixelAspect }: VideoInfo): string[] {
  const { primaries, transfer } = format;
  const tags: string[] = [];
  if (format.layout === "rgba") tags.push("range=pc");
  else tags.push(`range=${format.fullRange ? "pc" : "tv"}`, `colorspace=${MATRIX_NAMES[format.matrix]}`);
  if (primaries) tags.push(`color_primaries=${primaries}`);
  if (transfer) tags.push(`color_trc=${transfer}`);
  return [`setsar=r=${pixelAspect.join("/")}:max=65535`, `setparams=${tags.join(":")}`];
}

/**
 * Matroska declares this rate, and a rate control spreads its bits by it. Otherwise it only names the last frame's
 * duration, and the filter sets the rest.
 */
function nominalRate(timing: Timing, encoding: Encoding): string {
  if (ignoresFrameRate(encoding)) return `${timing.timescale}/${timing.runs[timing.runs.length - 1][1]}`;
  return frameRateOf(timing).join("/");
}

/** ffmpeg's own way from packed 10-bit RGB leads through YUV, so it is given planes: green, blue and red. */
async function* asRgbPlanes(frames: RawVideo["frames"]): AsyncGenerator<Bytes> {
  for await (const frame of frames) {
    const pixels = pixelsOf(frame);
    const planes = new Uint16Array(3 * pixels.length);
    for (const [plane, channel] of [1, 2, 0].entries())
      for (let at = 0; at < pixels.length; at++)
        planes[plane * pixels.length + at] = channelOf(pixels[at], channel, 10);
    yield new Uint8Array(planes.buffer);
  }
}

function rawInput<File extends MediaFile>({ video: { format }, frames }: RawVideo, rate: string): Argument<File>[] {
  const { layout, depth } = format;
  const stream = depth > 8 && layout === "rgba" ? asRgbPlanes(frames) : frames;
  // Only the lossless codec takes RGB. The others are told the metadata in their options.
  if (layout === "rgba" && hasHdrMetadata(format))
    return ["-f", "matroska", "-r", rate, "-i", { stream: inMatroska(format, stream) }];
  const deepFormat = `${layout === "rgba" ? "gbrp" : layout}10le`;
  return [
    "-f",
    "rawvideo",
    "-pix_fmt",
    depth > 8 ? deepFormat : layout,
    "-s",
    `${format.width}x${format.height}`,
    "-r",
    rate,
    "-i",
    { stream },
  ];
}

async function rawVideo<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  request: EncodeRequest,
  pass: EncoderRun["pass"],
): Promise<VideoInput<File>> {
  const { video, firstPass, signal } = request;
  const { timing } = video;
  const encoding = await withKnownTune(runner, request.encoding, signal);
  await checkParams(runner, encoding, signal);
  const rate = nominalRate(timing, encoding);
  const version = await runner.majorVersion();
  const stamps = timestampFilters(timing, rate, version);
  const onFrames = [...stamps.frames, ...colourFilters(video)].join();
  const onPackets = [...bitstreamFilters(encoding), ...stamps.packets].join() || "null";
  const input = rawInput<File>(request, rate);
  if (firstPass) input.unshift({ folder: firstPass });
  // From files, since the filters grow with a variable frame rate, past what a command line may hold.
  const output: Argument<File>[] =
    version < 7
      ? ["-filter_script:v", { text: onFrames }, "-bsf:v", onPackets]
      : ["-/filter:v", { text: onFrames }, "-/bsf:v", { text: onPackets }];
  output.push(...(await keepEveryFrame(runner)), "-enc_time_base:v", `1:${timing.timescale}`);
  output.push(...encoderOptions(encoding, video, { threads: runner.threads, pass }));
  return { input, output };
}

async function runnerFor<File extends MediaFile>(
  preferred: FfmpegRunner<File>,
  { encoding, video }: EncodeRequest,
): Promise<FfmpegRunner<File>> {
  const { library = "", label, inWasm } = encoderOf(encoding);
  const { depth } = video.format;
  if (inWasm) return (await preferred.standInFor?.(library, depth)) ?? preferred;
  if (await preferred.hasEncoder?.(library, depth)) return preferred;
  const wanted = depth > 8 ? `${library} for ${depth} bits` : library;
  throw new RescaleError("ffmpeg-failed", `${label} needs an ffmpeg on PATH that has the encoder ${wanted}`);
}

export async function runFirstPass<File extends MediaFile>(
  preferred: FfmpegRunner<File>,
  request: EncodeRequest,
): Promise<FirstPass> {
  const runner = await runnerFor(preferred, request);
  const firstPass = {};
  const { input, output } = await rawVideo(runner, { ...request, firstPass }, 1);
  await runner.run(
    ["-v", "error", "-copyts", ...threadOptions(runner), ...input, ...output, "-f", "null", "-"],
    request.signal,
  );
  return firstPass;
}

export async function encodeVideo<File extends MediaFile>(
  preferred: FfmpegRunner<File>,
  request: EncodeRequest,
): Promise<File> {
  const runner = await runnerFor(preferred, request);
  return mux(
    runner,
    await rawVideo(runner, request, request.firstPass && 2),
    encoderOf(request.encoding).container,
    request,
  );
}

/** Y4M has one frame rate, and no place for a matrix. */
export function writeY4m<File extends MediaFile>(runner: FfmpegRunner<File>, request: RawVideo): Promise<File> {
  const { format, timing, pixelAspect } = request.video;
  const args = ["-v", "error", ...threadOptions(runner), ...rawInput<File>(request, frameRateOf(timing).join("/"))];
  args.push("-vf", `setsar=r=${pixelAspect.join("/")}:max=65535,setparams=range=${format.fullRange ? "pc" : "tv"}`);
  if (format.layout === "yuv420p") args.push("-chroma_sample_location", "left");
  // ffmpeg counts 10 bits as an extension of Y4M.
  args.push("-strict", "unofficial", "-threads", "1");
  return runner.write(args, "y4m", request.signal);
}
