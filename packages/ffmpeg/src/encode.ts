import { type Container, ENCODERS, type EncodeRequest } from "@rescale/core/media";
import type { Matrix, MediaFile, Timing, VideoInfo } from "@rescale/core/video";
import { keepEveryFrame, threadOptions } from "./decode.ts";
import { encoderOptions } from "./encoder-options.ts";
import { probeContainer } from "./probe.ts";
import type { Argument, FfmpegRunner } from "./runner.ts";

const MATRIX_NAMES: Record<Matrix, string> = { bt601: "smpte170m", bt709: "bt709", bt2020: "bt2020nc" };

/** Audio that is copied as it is. Anything else becomes AAC in an MP4 and FLAC in an MKV. */
const COPIED_AUDIO = {
  mp4: /^(aac|mp3|ac3|eac3|alac|opus)$/,
  mkv: /^(aac|mp[23]|e?ac3|alac|opus|vorbis|flac|dts|pcm_[sf]\d+le)$/,
};

/** An expression for the timestamp of frame `N`: a binary search over the runs, which stays shallow for any clip. */
export function timestampExpression({ start, runs }: Timing): string {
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

async function audioOptions<File extends MediaFile>(runner: FfmpegRunner<File>, file: File, container: Container) {
  const { streams, clockOffset } = await probeContainer(runner, file, "the source");
  const tracks = streams.filter(({ codec_type, codec_name }) => codec_type === "audio" && codec_name);
  const input: Argument<File>[] = ["-threads", "1", "-itsoffset", String(-clockOffset), "-i", { file }];
  const output = tracks.flatMap(({ index, codec_name = "" }, track) => {
    const fallback = container === "mp4" ? "aac" : "flac";
    return ["-map", `2:${index}`, `-c:a:${track}`, COPIED_AUDIO[container].test(codec_name) ? "copy" : fallback];
  });
  return tracks.length ? { input, output } : undefined;
}

export async function encodeVideo<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  request: EncodeRequest,
): Promise<File> {
  const { video, encoding, comment = "" } = request;
  const { format, timing } = video;
  const container = ENCODERS[encoding.codec].container;
  const audio = request.audioFrom ? await audioOptions(runner, request.audioFrom as File, container) : undefined;
  // The rate only names the last frame's duration; the filter sets every timestamp.
  const rate = `${timing.timescale}/${timing.runs[timing.runs.length - 1][1]}`;
  const raw = ["-f", "rawvideo", "-pix_fmt", format.layout, "-s", `${format.width}x${format.height}`, "-r", rate];
  // The tag and the filters grow with a variable frame rate, past what a command line may hold.
  const metadata = `;FFMETADATA1\ncomment=${comment.replace(/[=;#\\\n]/g, "\\$&")}\n`;
  const filterOption = (await runner.majorVersion()) < 7 ? "-filter_script:v" : "-/filter:v";
  return runner.write(
    [
      ...["-v", "error", "-copyts", ...threadOptions(runner)],
      ...[...raw, "-i", { stream: request.frames }],
      ...["-f", "ffmetadata", "-i", { text: metadata }],
      ...(audio?.input ?? []),
      ...["-map", "0:v", ...(audio?.output ?? []), "-map_metadata:g", "1:g", "-map_chapters", "-1"],
      ...[filterOption, { text: filters(video) }, ...(await keepEveryFrame(runner))],
      ...["-enc_time_base:v", `1:${timing.timescale}`, "-avoid_negative_ts", "disabled"],
      ...encoderOptions(encoding, video, runner.threads),
    ],
    container,
    request.signal,
  );
}
