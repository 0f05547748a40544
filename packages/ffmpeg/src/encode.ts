import { type Container, ENCODERS, type EncodeRequest } from "@rescale/core/media";
import { frameRateOf, type Matrix, type MediaFile, type Timing, type VideoInfo } from "@rescale/core/video";
import { type Cargo, cargoFor } from "./cargo.ts";
import { checksumOf } from "./checksum.ts";
import { keepEveryFrame, threadOptions } from "./decode.ts";
import { encoderOptions } from "./encoder-options.ts";
import { probeExtras } from "./extras.ts";
import { type Argument, FfmpegError, type FfmpegRunner } from "./runner.ts";

const MATRIX_NAMES: Record<Matrix, string> = { bt601: "smpte170m", bt709: "bt709", bt2020: "bt2020nc" };

/** An expression for the timestamp of frame `N`: a binary search over the runs, which stays shallow for any clip. */
function timestampExpression({ start, runs }: Timing): string {
  let frame = 0;
  let time = start;
  const pieces = runs.map(([frames, ticks]) => {
    const piece = { frame, formula: `${time}+(N-${frame})*${ticks}` };
    frame += frames;
    time += frames * ticks;
    return piece;
  });
  const search = (from: number, to: number): string => {
    if (to - from === 1) return pieces[from].formula;
    const middle = (from + to) >> 1;
    return `if(lt(N,${pieces[middle].frame}),${search(from, middle)},${search(middle, to)})`;
  };
  return search(0, pieces.length);
}

/** Tags are set on the frames, from where every version of ffmpeg passes them on without converting anything. */
function filters({ format, timing, pixelAspect, primaries, transfer }: VideoInfo): string {
  const tags = [
    format.layout === "rgba"
      ? "range=pc"
      : `range=${format.fullRange ? "pc" : "tv"}:colorspace=${MATRIX_NAMES[format.matrix]}`,
    primaries && `color_primaries=${primaries}`,
    transfer && `color_trc=${transfer}`,
  ];
  return [
    `settb=1/${timing.timescale}`,
    `setpts='${timestampExpression(timing)}'`,
    `setsar=r=${pixelAspect.join("/")}:max=65535`,
    `setparams=${tags.filter(Boolean).join(":")}`,
  ].join();
}

/** Matroska declares this rate. In an MP4 it only names the last frame's duration, and the filter sets the rest. */
function nominalRate(timing: Timing, container: Container): string {
  return (container === "mkv" ? frameRateOf(timing) : [timing.timescale, timing.runs[timing.runs.length - 1][1]]).join(
    "/",
  );
}

/** The arguments for a command's first input, and for the video stream that is made of it. */
interface Picture<File extends MediaFile> {
  input: Argument<File>[];
  output: Argument<File>[];
}

async function rawPicture<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  { video, encoding, frames }: EncodeRequest,
): Promise<Picture<File>> {
  const { format, timing } = video;
  const rate = nominalRate(timing, ENCODERS[encoding.codec].container);
  const raw = ["-f", "rawvideo", "-pix_fmt", format.layout, "-s", `${format.width}x${format.height}`, "-r", rate];
  // The filters grow with a variable frame rate, past what a command line may hold.
  const filterOption = (await runner.majorVersion()) < 7 ? "-filter_script:v" : "-/filter:v";
  return {
    input: [...raw, "-i", { stream: frames }],
    output: [
      ...[filterOption, { text: filters(video) }, ...(await keepEveryFrame(runner))],
      ...["-enc_time_base:v", `1:${timing.timescale}`, ...encoderOptions(encoding, video, runner.threads)],
    ],
  };
}

function metadataFile(tags: Record<string, string>): string {
  const escaped = (text: string): string => text.replace(/[=;#\\\r\n]/g, "\\$&");
  // ffmpeg would take a line's end for escaped after any backslash, but its text ends at a NUL.
  const lines = Object.entries(tags).map(([key, value]) => (value ? `${escaped(key)}=${escaped(value)}\0\n` : ""));
  return `;FFMETADATA1\n${lines.join("")}`;
}

export async function encodeVideo<File extends MediaFile>(
  preferred: FfmpegRunner<File>,
  request: EncodeRequest,
): Promise<File> {
  const { encoding, comment, keepLocation, onNote, signal } = request;
  const { container, library } = ENCODERS[encoding.codec];
  const runner = (await preferred.standInFor?.(library)) ?? preferred;
  const source = request.extrasFrom as File | undefined;
  const extras = source && (await probeExtras(runner, source));
  const sourceInput = extras
    ? ["-threads", "1", "-itsoffset", String(-extras.clockOffset), "-i", { file: source }]
    : [];

  async function write(picture: Picture<File>, text?: string, cargo?: Cargo): Promise<File> {
    const tags = { ...cargo?.tags, ...(text !== undefined && { comment: text }) };
    const file = await runner.write(
      [
        ...["-v", "error", "-copyts", ...threadOptions(runner), ...picture.input],
        ...["-f", "ffmetadata", "-i", { text: metadataFile(tags) }, ...(cargo ? sourceInput : [])],
        ...["-map", "0:v", "-map_metadata:g", "1:g", ...(cargo?.options ?? []), ...picture.output],
        ...["-avoid_negative_ts", "disabled", ...(container === "mp4" ? ["-movflags", "+faststart"] : [])],
      ],
      container,
      signal,
    );
    for (const note of cargo?.notes ?? []) onNote?.(note);
    return file;
  }

  const cargo = extras && cargoFor(extras, { container, keepLocation });
  if (typeof comment !== "function") return write(await rawPicture(runner, request), comment, cargo);

  const file = await write(await rawPicture(runner, request));
  const copied = { input: ["-threads", "1", "-i", { file }], output: ["-c:v", "copy"] };
  const text = comment(await checksumOf(runner, file, signal));
  return write(copied, text, cargo).catch((error: unknown) => {
    if (!extras || !(error instanceof FfmpegError)) throw error;
    // A broken subtitle must not cost the work on the picture.
    return write(copied, text, cargoFor(extras, { container, keepLocation, onlyAudioTracks: true }));
  });
}
