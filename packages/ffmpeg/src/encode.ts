import {
  type CodecSettings,
  type EncodeJob,
  extensionOf,
  frameCount,
  type Matrix,
  type MediaFile,
  type Timing,
  type VideoInfo,
} from "@rescale/core";
import { keepEveryFrame, threadOptions } from "./decode.ts";
import { probeContainer } from "./probe.ts";
import type { Argument, Runner } from "./runner.ts";

const MATRIX_NAMES: Record<Matrix, string> = { bt601: "smpte170m", bt709: "bt709", bt2020: "bt2020nc" };

const X265_BLOCK = 64;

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

/** A fractional QP, as the zone at the clip's end that takes the next whole one. */
function coarserZone(qp: number, frames: number): string | undefined {
  const first = frames - Math.round((qp % 1) * frames);
  // x265 refuses a zone that ends where it starts, and takes one that ends past the clip.
  return first < frames ? `zones=${first},${frames},q=${Math.ceil(qp)}` : undefined;
}

function encoderOptions(settings: CodecSettings, { format, timing }: VideoInfo, threads?: number): string[] {
  if (settings.codec === "lossless")
    return ["-c:v", "ffv1", "-pix_fmt", "bgr0", "-coder", "range_tab", "-threads", "1"];
  const quality = ["-preset", settings.preset, "-qp", String(Math.floor(settings.qp)), "-movflags", "+faststart"];
  const zone = coarserZone(settings.qp, frameCount(timing));
  if (settings.codec === "h264") {
    // Unit 6 holds x264's settings as text, which would count as video bytes.
    const bare = ["-bsf:v", "filter_units=remove_types=6"];
    return [
      "-c:v",
      "libx264",
      ...quality,
      ...(zone ? ["-x264-params", zone] : []),
      ...bare,
      ...threadOptions({ threads }),
    ];
  }
  // `info=0` drops x265's settings text. With one frame thread, the stream is the same on any number of cores.
  const parameters = [
    "log-level=error:info=0:frame-threads=1",
    // On a single row of blocks, weighted prediction gives a stream that depends on x265's build and thread pool.
    format.height <= X265_BLOCK && "weightp=0",
    threads && `pools=${threads}`,
    zone,
  ]
    .filter(Boolean)
    .join(":");
  // Apple's players refuse the default tag.
  return ["-c:v", "libx265", ...quality, "-x265-params", parameters, "-tag:v", "hvc1"];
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

async function audioOptions<File extends MediaFile>(runner: Runner<File>, file: File, container: "mp4" | "mkv") {
  const { streams, clockOffset } = await probeContainer(runner, file, "the source");
  const tracks = streams.filter(({ codec_type, codec_name }) => codec_type === "audio" && codec_name);
  const input: Argument<File>[] = ["-threads", "1", "-itsoffset", String(-clockOffset), "-i", { file }];
  const output = tracks.flatMap(({ index, codec_name = "" }, track) => {
    const fallback = container === "mp4" ? "aac" : "flac";
    return ["-map", `2:${index}`, `-c:a:${track}`, COPIED_AUDIO[container].test(codec_name) ? "copy" : fallback];
  });
  return tracks.length ? { input, output } : undefined;
}

export async function encodeVideo<File extends MediaFile>(runner: Runner<File>, job: EncodeJob): Promise<File> {
  const { video, settings, comment = "" } = job;
  const { format, timing } = video;
  const container = extensionOf(settings);
  const audio = job.audioFrom ? await audioOptions(runner, job.audioFrom as File, container) : undefined;
  // The rate only names the last frame's duration; the filter sets every timestamp.
  const rate = `${timing.timescale}/${timing.runs[timing.runs.length - 1][1]}`;
  const raw = ["-f", "rawvideo", "-pix_fmt", format.layout, "-s", `${format.width}x${format.height}`, "-r", rate];
  // The tag and the filters grow with a variable frame rate, past what a command line may hold.
  const metadata = `;FFMETADATA1\ncomment=${comment.replace(/[=;#\\\n]/g, "\\$&")}\n`;
  const filterOption = (await runner.majorVersion()) < 7 ? "-filter_script:v" : "-/filter:v";
  return runner.write(
    [
      ...["-v", "error", "-copyts", ...threadOptions(runner)],
      ...[...raw, "-i", { stream: job.frames }],
      ...["-f", "ffmetadata", "-i", { text: metadata }],
      ...(audio?.input ?? []),
      ...["-map", "0:v", ...(audio?.output ?? []), "-map_metadata:g", "1:g", "-map_chapters", "-1"],
      ...[filterOption, { text: filters(video) }, ...(await keepEveryFrame(runner))],
      ...["-enc_time_base:v", `1:${timing.timescale}`, "-avoid_negative_ts", "disabled"],
      ...encoderOptions(settings, video, runner.threads),
    ],
    container,
    job.signal,
  );
}
