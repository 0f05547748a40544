import { type Bytes, bytesPerFrame, frameCount, frameEdges, type MediaFile } from "@rescale/core/video";
import type { VideoStream } from "./probe.ts";
import type { Argument, FfmpegRunner } from "./runner.ts";

/** Cuts a stream of bytes into frames. */
export async function* splitFrames(chunks: AsyncIterable<Uint8Array>, length: number): AsyncGenerator<Bytes, void> {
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

/** Makes raw frames from any input, and touches their values only where depth or layout differ. */
function rawOutput({ video: { format }, deep }: VideoStream, filters: string[]): string[] {
  const range = format.layout === "rgba" ? "" : `:in_range=tv:out_range=tv`;
  const scale = `scale=${format.width}:${format.height}:flags=bicubic+accurate_rnd+full_chroma_int${range}`;
  return ["-vf", [...filters, scale].join(), "-pix_fmt", format.layout + (deep ? "10le" : ""), "-f", "rawvideo"];
}

/** Every frame once, with none dropped or repeated to reach a frame rate. */
export async function keepEveryFrame(runner: Pick<FfmpegRunner<MediaFile>, "majorVersion">): Promise<string[]> {
  return [(await runner.majorVersion()) < 6 ? "-vsync" : "-fps_mode", "passthrough"];
}

export function threadOptions({ threads }: Pick<FfmpegRunner<MediaFile>, "threads">): string[] {
  return threads ? ["-filter_threads", "1", "-threads", String(threads)] : [];
}

/** A seek aims this far ahead of its frame, since frames just after a key frame may lean on ones before it. */
const RUN_UP_SECONDS = 2;

/** A way to a frame: options for the input, and a filter that drops all before it. */
interface Route {
  seek: string[];
  filter: string;
}

/** The quickest first. A seek can land too late, and then gives no frame, rather than a wrong one. */
function routesTo(frame: number, { seekable, video }: VideoStream): Route[] {
  const counting = { seek: [], filter: `trim=start_frame=${frame}` };
  if (!seekable || frame === 0) return [counting];
  const times = frameEdges(video.timing);
  const [before, time, after] = times.slice(frame - 1, frame + 2);
  if (time - times[0] <= RUN_UP_SECONDS) return [counting];
  const isTheFrame = `between(t,${(before + time) / 2},${(time + after) / 2})`;
  const seek = ["-copyts", "-noaccurate_seek", "-seek_timestamp", "1", "-ss", (time - RUN_UP_SECONDS).toFixed(3)];
  return [{ seek, filter: `select='st(0,max(ld(0),${isTheFrame}))'` }, counting];
}

export async function* decodeFrames<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  input: Argument<File>[],
  stream: VideoStream,
  start: number,
  { filters = [], signal }: { filters?: string[]; signal?: AbortSignal } = {},
): AsyncGenerator<Bytes, void> {
  const { video, index, deep, interlaced } = stream;
  const length = bytesPerFrame(video.format) * (deep ? 2 : 1);
  // One frame for each frame, so that count and timestamps stay. Frames that are flagged progressive pass untouched.
  const deinterlace = interlaced ? ["bwdif=mode=send_frame:deint=interlaced"] : [];
  for (const { seek, filter } of routesTo(start, stream)) {
    const args = [
      ...["-v", "error", ...threadOptions(runner), ...seek, ...input, "-map", `0:${index}`, "-threads", "1"],
      ...["-frames:v", String(frameCount(video.timing) - start), ...(await keepEveryFrame(runner))],
      // New timestamps, since the raw muxer refuses ones that repeat.
      ...rawOutput(stream, [...deinterlace, ...filters, filter, "setpts=N/TB"]),
    ];
    let arrived = false;
    for await (const frame of splitFrames(runner.stream(args, signal), length)) {
      arrived = true;
      yield frame;
    }
    if (arrived) return;
  }
}
