import { RescaleError } from "@rescale/core/support";
import {
  assumedMatrix,
  type Bytes,
  type Clip,
  checkFrameSize,
  type Decoded,
  fromTenBits,
  HDR_NAMES,
  type Matrix,
  type Timing,
  timingFromTimestamps,
  type VideoInfo,
} from "@rescale/core/video";
import {
  BlobSource,
  EncodedPacketSink,
  Input,
  type InputVideoTrack,
  MATROSKA,
  MP4,
  QTFF,
  VideoSampleSink,
  WEBM,
} from "mediabunny";
import { isSurelyProgressive } from "./avc.ts";
import { copyPlanes, hasTenBits, LAYOUTS } from "./planes.ts";
import { isFragmented } from "./sample-table.ts";

const MATRICES: Partial<Record<string, Matrix>> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  "bt2020-ncl": "bt2020",
};

/** Where ffmpeg's name for a transfer differs from WebCodecs'. */
const TRANSFERS: Partial<Record<string, string>> = { pq: "smpte2084", hlg: "arib-std-b67" };

/** Opens a file through WebCodecs. Undefined where that cannot give the exact frames, and ffmpeg has to. */
export async function openWithWebCodecs(file: Blob, name: string): Promise<Clip | undefined> {
  try {
    const input = new Input({ source: new BlobSource(file), formats: [MP4, QTFF, MATROSKA, WEBM] });
    const track = await input.getPrimaryVideoTrack();
    if (!track || !(await track.canDecode()) || (await track.getFlip()) || (await mayBeInterlaced(track)))
      return undefined;
    const opened = await openTrack(track, file, name);
    return opened && { ...opened, name, file, comment: (await input.getMetadataTags()).comment };
  } catch (error) {
    if (error instanceof RescaleError) throw error;
    return undefined;
  }
}

async function mayBeInterlaced(track: InputVideoTrack): Promise<boolean> {
  if ((await track.getCodec()) !== "avc") return false;
  const description = (await track.getDecoderConfig())?.description;
  return !(description instanceof Uint8Array && isSurelyProgressive(description));
}

async function openTrack(track: InputVideoTrack, file: Blob, name: string): Promise<Decoded | undefined> {
  checkFrameSize(name, { width: await track.getCodedWidth(), height: await track.getCodedHeight() });
  const timeline = await readTimeline(track, file);
  if (!timeline) return undefined;
  const { times, timing } = timeline;
  const sink = new VideoSampleSink(track);
  // Both ends must decode, or the file is cut off and its packets overstate its frames.
  using first = await sink.getSample(times[0]);
  using last = await sink.getSample(times[times.length - 1]);
  const layout = LAYOUTS[first?.format ?? ""];
  const tick = 1 / timing.timescale;
  if (!first || !last || !layout || Math.abs(last.timestamp - times[times.length - 1]) > tick) return undefined;

  const rotation = await track.getRotation();
  const sideways = rotation % 180 === 90;
  if (sideways && layout === "yuv422p") return undefined;
  const upright = (x: number, y: number): [number, number] => (sideways ? [y, x] : [x, y]);
  const stored = first.visibleRect;
  const [width, height] = upright(stored.width, stored.height);
  const aspect = await track.getPixelAspectRatio();
  const { matrix, fullRange, primaries, transfer } = await track.getColorSpace();
  const video: VideoInfo = {
    format: {
      width,
      height,
      layout,
      matrix: MATRICES[matrix ?? ""] ?? assumedMatrix({ width, height }),
      fullRange: !!fullRange,
    },
    timing,
    pixelAspect: upright(aspect.num, aspect.den),
    primaries: primaries ?? undefined,
    transfer: TRANSFERS[transfer ?? ""] ?? transfer ?? undefined,
  };

  const deep = hasTenBits(first);
  if (!deep && HDR_NAMES[video.transfer ?? ""]) return undefined;

  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    for await (using sample of sink.samples(times[start])) {
      // Microseconds are coarser than some files' ticks, so the frame before may come first.
      if (start > 0 && sample.timestamp < (times[start - 1] + times[start]) / 2) continue;
      const { width, height } = sample.visibleRect;
      const sameFormat = LAYOUTS[sample.format ?? ""] === layout && hasTenBits(sample) === deep;
      if (width !== stored.width || height !== stored.height || !sameFormat) {
        throw new RescaleError(
          "invalid-input",
          `${name} changes its frame size or format midway: transcode it to one size first`,
        );
      }
      yield await copyPlanes(sample, video.format, rotation);
    }
  }
  return deep ? fromTenBits({ video, frames }) : { video, frames };
}

/** When each frame is shown. Undefined if two share a time, since frames are found again by their time. */
async function readTimeline(
  track: InputVideoTrack,
  file: Blob,
): Promise<{ times: number[]; timing: Timing } | undefined> {
  const all: { timestamp: number; duration: number }[] = [];
  for await (const { timestamp, duration } of new EncodedPacketSink(track).packets(undefined, undefined, {
    metadataOnly: true,
  })) {
    all.push({ timestamp, duration });
  }
  // There mediabunny drops the delay of reordered frames, which would move the picture against the audio.
  const isReordered = all.some(({ timestamp }, index) => timestamp < all[index - 1]?.timestamp);
  if (isReordered && (await isFragmented(file))) return undefined;
  // An edit list hides the frames before zero. If it cuts into a frame, ffmpeg starts with the next one at zero.
  const packets = all.filter(({ timestamp }) => timestamp >= 0);
  const times = packets.sort((a, b) => a.timestamp - b.timestamp).map(({ timestamp }) => timestamp);
  if (times.length === 0 || new Set(times).size < times.length) return undefined;
  const timescale = Math.round(await track.getTimeResolution());
  const ticks = (seconds: number): number => Math.round(seconds * timescale);
  const lastDuration = packets[packets.length - 1].duration || (packets.at(-2)?.duration ?? 1 / 25);
  const shift = packets.length < all.length ? ticks(times[0]) : 0;
  return {
    times,
    timing: timingFromTimestamps(
      times.map((time) => ticks(time) - shift),
      ticks(lastDuration),
      timescale,
    ),
  };
}
