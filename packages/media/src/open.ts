import { bytesOfBlob, describeCrop, readFraming } from "@rescale/core/container";
import { RescaleError } from "@rescale/core/support";
import {
  assumedMatrix,
  type Bytes,
  type Clip,
  checkFrameSize,
  type Matrix,
  sameSize,
  type VideoInfo,
} from "@rescale/core/video";
import { BlobSource, Input, type InputVideoTrack, MATROSKA, MP4, QTFF, type VideoSample, WEBM } from "mediabunny";
import { isSurelyProgressive } from "./avc.ts";
import { hasExactDecoder } from "./known-clip.ts";
import { findMissingFrames } from "./missing-frames.ts";
import { copyPlanes, depthOf, LAYOUTS } from "./planes.ts";
import { keepsDepth, keepsRange, sinkWithPlanes } from "./sink.ts";
import { readTimeline } from "./timeline.ts";
import { ifUnreadable, reading, readingEach, UnreadableError } from "./unreadable.ts";

const MATRICES: Partial<Record<string, Matrix>> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  "bt2020-ncl": "bt2020",
};

/** Where ffmpeg's name for a transfer differs from WebCodecs'. */
const TRANSFERS: Partial<Record<string, string>> = { pq: "smpte2084", hlg: "arib-std-b67" };

/** A clip up to this size is decoded once on opening, so that ffmpeg can take over. A longer one stops at its fault. */
const CHECKED_PIXELS = 2 ** 29;

/** Opens a file through WebCodecs. Undefined where that cannot give the exact frames, and ffmpeg has to. */
export function openWithWebCodecs(file: Blob, name: string): Promise<Clip | undefined> {
  return openFile(file, name).catch(ifUnreadable);
}

async function openFile(file: Blob, name: string): Promise<Clip | undefined> {
  const input = new Input({ source: new BlobSource(file), formats: [MP4, QTFF, MATROSKA, WEBM] });
  const track = await reading(() => input.getPrimaryVideoTrack());
  if (!track || !(await track.canDecode()) || (await needsFfmpeg(input, track))) return undefined;
  const opened = await openTrack(track, file, name);
  return opened && { ...opened, name, file, comment: (await reading(() => input.getMetadataTags())).comment };
}

/** ffmpeg.wasm has no AV1 decoder, so it is no help with such a track. */
const ffmpegDecodes = async (track: InputVideoTrack): Promise<boolean> => (await track.getCodec()) !== "av1";

async function needsFfmpeg(input: Input, track: InputVideoTrack): Promise<boolean> {
  if (!(await hasExactDecoder(await track.getCodec()))) return true;
  if ((await track.getFlip()) || (await mayBeInterlaced(track))) return true;
  const mayHaveCover = (await input.getVideoTracks()).length > 1;
  return (mayHaveCover || (await track.canBeTransparent())) && ffmpegDecodes(track);
}

async function mayBeInterlaced(track: InputVideoTrack): Promise<boolean> {
  if ((await track.getCodec()) !== "avc") return false;
  const description = (await track.getDecoderConfig())?.description;
  return !(description instanceof Uint8Array && isSurelyProgressive(description));
}

async function openTrack(track: InputVideoTrack, file: Blob, name: string): Promise<Omit<Clip, "name"> | undefined> {
  checkFrameSize(name, { width: await track.getCodedWidth(), height: await track.getCodedHeight() });
  const timeline = await readTimeline(track, file);
  if (!timeline) return undefined;
  const { times, timing } = timeline;
  const loss = await findMissingFrames(track, file, times, name);
  if (loss && (await ffmpegDecodes(track))) return undefined;
  const sink = await sinkWithPlanes(track, times[0]);
  // Both ends must decode, or the file is cut off and its packets overstate its frames.
  using first = await reading(() => sink.getSample(times[0]));
  using last = await reading(() => sink.getSample(times[times.length - 1]));
  const layout = LAYOUTS[first?.format ?? ""];
  const tick = 1 / timing.timescale;
  if (!first || !last || !layout || Math.abs(last.timestamp - times[times.length - 1]) > tick) return undefined;
  if (!(await keepsDepth(first, track))) return undefined;
  if (!(await keepsRange(first, track)) && (await ffmpegDecodes(track))) return undefined;

  const rotation = await track.getRotation();
  const sideways = rotation % 180 === 90;
  if (sideways && layout === "yuv422p") return undefined;
  const upright = (x: number, y: number): [number, number] => (sideways ? [y, x] : [x, y]);
  const stored = first.visibleRect;
  const { crop, pixelAspect } = await readFraming(bytesOfBlob(file), { ...stored, layout });
  const [width, height] = upright((crop ?? stored).width, (crop ?? stored).height);
  // One that only the bitstream names comes rounded to whole pixels, and only ffmpeg tells it exactly.
  const { num, den } = await track.getPixelAspectRatio();
  if (!pixelAspect && num !== den && (await ffmpegDecodes(track))) return undefined;
  const { matrix, fullRange, primaries, transfer } = await track.getColorSpace();
  const video: VideoInfo = {
    format: {
      width,
      height,
      layout,
      depth: depthOf(first),
      matrix: MATRICES[matrix ?? ""] ?? assumedMatrix({ width, height }),
      fullRange: !!fullRange,
      primaries: primaries ?? undefined,
      transfer: TRANSFERS[transfer ?? ""] ?? transfer ?? undefined,
    },
    timing,
    pixelAspect: upright(...(pixelAspect ?? [num, den])),
  };

  const { depth } = video.format;

  const isLikeFirst = (sample: VideoSample): boolean =>
    sameSize(sample.visibleRect, stored) && LAYOUTS[sample.format ?? ""] === layout && depthOf(sample) === depth;
  const changes = new RescaleError(
    "invalid-input",
    `${name} changes its frame size or format midway: use the command line, or transcode it to one size first`,
  );

  /** A decoder may skip a broken frame in silence, and the next must not take its place. */
  async function* samples(start: number): AsyncGenerator<VideoSample, void> {
    let frame = start;
    try {
      for await (using sample of readingEach(sink.samples(times[start]))) {
        // Microseconds are coarser than some files' ticks, so the frame before may come first.
        if (start > 0 && sample.timestamp < (times[start - 1] + times[start]) / 2) continue;
        if (sample.timestamp > (times[frame] + times[frame + 1]) / 2) break;
        if (!isLikeFirst(sample)) throw changes;
        yield sample;
        frame++;
      }
    } catch (error) {
      if (!(error instanceof UnreadableError && (error.cause as Error).name === "EncodingError")) throw error;
    }
    if (frame < times.length)
      throw new RescaleError("invalid-input", `${name} is damaged: frame ${frame} cannot be decoded`);
  }

  async function decodesUniformly(): Promise<boolean> {
    if (times.length * width * height > CHECKED_PIXELS) return isLikeFirst(last as VideoSample);
    try {
      for await (const _ of samples(0));
      return true;
    } catch (error) {
      if (!(error instanceof RescaleError)) throw error;
      return false;
    }
  }
  if ((await ffmpegDecodes(track)) && !(await decodesUniformly())) return undefined;

  async function* frames(start: number): AsyncGenerator<Bytes, void> {
    for await (const sample of samples(start)) yield await copyPlanes(sample, video.format, rotation, crop);
  }
  const decoded = { video, frames, notes: crop && [describeCrop(video.format)] };
  return { damage: loss?.damage, lacksMatrix: !matrix, ...decoded };
}
