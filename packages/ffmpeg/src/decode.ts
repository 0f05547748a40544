import { type Bytes, bytesPerFrame, bytesPerSample, frameCount, frameEdges, type MediaFile } from "@rescale/core/video";
import type { Argument, FfmpegRunner } from "./runner.ts";
import type { VideoStream } from "./video-stream.ts";

/** Cuts a stream of bytes into frames. */
async function* splitFrames(chunks: AsyncIterable<Uint8Array>, length: number): AsyncGenerator<Bytes, void> {
  let frame = new Uint8Array(length);
  let filled = 0;
  for await (let chunk of chunks) {
    while (filled + chunk.length >= length) {
      frame.set(chunk.subarray(0, length - filled), filled);
      chunk = chunk.subarray(length - filled);
      yield frame;
      frame = new Uint8Array(length);
      filled = 0;
    }
    frame.set(chunk, filled);
    filled += chunk.length;
  }
}

function pixelFormat({ video: { format }, alpha }: VideoStream): string {
  if (format.layout === "rgba") return format.depth > 8 ? "rgba64le" : "rgba";
  return (alpha ? format.layout.replace("yuv", "yuva") : format.layout) + (format.depth > 8 ? "10le" : "");
}

function frameBytes({ video: { format }, alpha }: VideoStream): number {
  const alphaPlane = alpha && format.layout !== "rgba" ? format.width * format.height : 0;
  return bytesPerFrame(format) + alphaPlane * bytesPerSample(format);
}

/** Filters that give frames of the stream's format. They touch values only where depth, layout or size differ. */
function conversion(stream: VideoStream, majorVersion: number): string[] {
  const { video, letterboxed, reinitsFilters } = stream;
  const { width, height, layout, fullRange } = video.format;
  const range = fullRange ? "pc" : "tv";
  const options = ["flags=bicubic+accurate_rnd+full_chroma_int"];
  // ffmpeg 5 takes chroma to be centred when it resamples, and later ones go by each frame's tag.
  if (majorVersion >= 8) options.push("in_chroma_loc=center:out_chroma_loc=center");
  if (layout !== "rgba") options.push(`in_range=${reinitsFilters ? "auto" : range}:out_range=${range}`);
  const scale = (size: string): string[] => [`scale=${size}:${options.join(":")}`, `format=${pixelFormat(stream)}`];
  if (!letterboxed) return scale(`${width}:${height}`);
  const aspect = `(${video.pixelAspect.join("/")})`;
  const side = (limit: number, wanted: string): string => `'clip(2*round(${wanted}/2),2,${limit})'`;
  return [
    ...scale(`${side(width, `${height}*dar/${aspect}`)}:${side(height, `${width}*${aspect}/dar`)}`),
    `pad=${width}:${height}:-1:-1`,
  ];
}

function cropping({ margins }: VideoStream): string[] {
  if (!margins) return [];
  const [left, top, right, bottom] = margins;
  return [`crop=iw-${left + right}:ih-${top + bottom}:${left}:${top}:exact=1`];
}

function inputOptions({ decoder, autoCrops, damage, fromIndex }: VideoStream): string[] {
  const options: string[] = [];
  if (decoder) options.push("-c:v", decoder);
  // Our own filter crops instead, so that every version of ffmpeg gives the same frames.
  if (autoCrops) options.push("-apply_cropping", "codec");
  // Threads would conceal the errors differently each time.
  if (damage) options.push("-threads", "1", "-max_error_rate", "1");
  if (fromIndex) options.push("-xerror", "-err_detect", "explode");
  return options;
}

/** Every frame once, with none dropped or repeated to reach a frame rate. */
export async function keepEveryFrame(runner: Pick<FfmpegRunner<MediaFile>, "majorVersion">): Promise<string[]> {
  return [(await runner.majorVersion()) < 6 ? "-vsync" : "-fps_mode", "passthrough"];
}

export function threadOptions({ threads }: Pick<FfmpegRunner<MediaFile>, "threads">): string[] {
  return threads ? ["-filter_threads", "1", "-threads", String(threads)] : [];
}

/** A seek aims this far ahead of its frame, since frames just after a key frame may reference ones before it. */
const PREROLL_SECONDS = 2;

/** Input options that seek to a frame, and a filter that drops the frames before it. */
interface Seek {
  seek: string[];
  filter: string;
}

/** The quickest first. A seek can land too late, and then gives no frame, rather than a wrong one. */
function seeksTo(frame: number, { seekable, fromIndex, video }: VideoStream): Seek[] {
  const counting = { seek: [], filter: `trim=start_frame=${frame}` };
  if (!seekable || (frame === 0 && !fromIndex)) return [counting];
  const times = frameEdges(video.timing);
  const [time, after] = times.slice(frame, frame + 2);
  const before = frame > 0 ? times[frame - 1] : 2 * time - after;
  // A change of format restarts the filter, which then forgets that it has seen the frame, and passes no more.
  const fromTheFrame = `st(0,max(ld(0),between(t,${(before + time) / 2},${(time + after) / 2})))`;
  // The crop changes nothing, but fails on a frame that turns out to be sideways.
  const asDescribed = `*eq(interlace_type,PROGRESSIVE)',crop=${video.format.width}:${video.format.height}:0:0:exact=1`;
  const filter = `select='${fromTheFrame}${fromIndex ? asDescribed : "'"}`;
  const fromStart = fromIndex ? { seek: ["-copyts"], filter } : counting;
  if (time - times[0] <= PREROLL_SECONDS) return [fromStart];
  const seek = ["-copyts", "-noaccurate_seek", "-seek_timestamp", "1", "-ss", (time - PREROLL_SECONDS).toFixed(3)];
  return [{ seek, filter }, fromStart];
}

export async function* decodeFrames<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  input: Argument<File>[],
  stream: VideoStream,
  start: number,
  { filters = [], signal }: { filters?: string[]; signal?: AbortSignal } = {},
): AsyncGenerator<Bytes, void> {
  const { video, index, interlaced, reinitsFilters } = stream;
  // A change restarts ffmpeg's filters, which then lose count. So the frames before the start are dropped here.
  const first = reinitsFilters ? 0 : start;
  // One frame for each frame, so that count and timestamps stay. Frames that are flagged progressive pass untouched.
  const deinterlace = interlaced ? ["bwdif=mode=send_frame:deint=interlaced"] : [];
  const convert = conversion(stream, await runner.majorVersion());
  for (const { seek, filter } of seeksTo(first, stream)) {
    const args = ["-v", "error", ...threadOptions(runner), ...inputOptions(stream), ...seek, ...input];
    args.push("-map", `0:${index}`, "-threads", "1");
    args.push("-frames:v", String(frameCount(video.timing) - first), ...(await keepEveryFrame(runner)));
    // New timestamps, since the raw muxer refuses ones that repeat.
    args.push("-vf", [...deinterlace, ...cropping(stream), ...filters, filter, "setpts=N/TB", ...convert].join());
    args.push("-pix_fmt", pixelFormat(stream), "-f", "rawvideo");
    let next = first;
    for await (const frame of splitFrames(runner.stream(args, signal), frameBytes(stream))) {
      if (next++ >= start) yield frame;
    }
    if (next > first) return;
  }
}
