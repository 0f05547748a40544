import type { MediaIo } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import { type FrameFormat, hdrOf } from "@rescale/core/video";
import type { FfmpegMediaIo } from "@rescale/ffmpeg";
import { notLoaded } from "./download.ts";

/** Not needed for the first screen. */
const demuxers = () => import("@rescale/media").catch(notLoaded("the video reader"));

/** ffmpeg.wasm is 32 MB and under the GPL, so it is loaded only when something needs it. */
const loadFfmpeg = () => import("./ffmpeg.ts").catch(notLoaded("ffmpeg.wasm"));
const ffmpeg = async (): Promise<FfmpegMediaIo<Blob>> => (await loadFfmpeg()).wasmMedia;

/** For work that will need it soon. A fault is heard then. */
export const warmFfmpeg = (): void =>
  void loadFfmpeg()
    .then(({ runner }) => runner.compiled())
    .catch(() => {});

/** WebCodecs tells none, so ffmpeg.wasm is asked. Dolby Vision's profile 5 names no transfer. */
function mayHaveHdrMetadata(format: FrameFormat): boolean {
  return hdrOf(format) !== undefined || (format.depth > 8 && !format.transfer);
}

const fresh = new WeakSet<Blob>();

/** Marks a file that we have just written, so that opening it does not decode it in search of damage. */
export function asFresh(file: Blob): Blob {
  fresh.add(file);
  return file;
}

/** The browser's own decoders where they serve, and ffmpeg.wasm for the rest. */
export const browserMedia: MediaIo<Blob> = {
  async open(file, name) {
    if (file.size === 0) throw new RescaleError("invalid-input", `${name} is empty`);
    const clip = await (await demuxers()).openWithWebCodecs(file, name);
    if (!clip) return { ...(await (await ffmpeg()).open(file, name, fresh.has(file))), decodesSlowly: true };
    const described = mayHaveHdrMetadata(clip.video.format) ? await (await ffmpeg()).withHdrMetadata(clip, file) : clip;
    return { ...described, interpolated: async (signal) => (await ffmpeg()).interpolate(file, signal) };
  },
  firstPass: async (request) => (await ffmpeg()).firstPass(request),
  async encode(request) {
    const { encoding } = request;
    if (encoding.codec !== "av1") return asFresh(await (await ffmpeg()).encode(request));
    return (await ffmpeg()).remux(await (await demuxers()).encodeAv1(request, encoding), "mp4", request);
  },
  remux: async (file, container, options) => asFresh(await (await ffmpeg()).remux(file, container, options)),
  copy: async (file, options) => (await ffmpeg()).copy(file, options),
  splitRenditions: async (file, options) => (await ffmpeg()).splitRenditions(file, options),
  writeY4m: async (frames) => (await ffmpeg()).writeY4m(frames),
  packets: async (file) => (await (await demuxers()).readSampleTable(file)) ?? (await ffmpeg()).packets(file),
  fingerprint: async (file) => (await ffmpeg()).fingerprint(file),
  quantisers: async (file, signal) => (await ffmpeg()).quantisers(file, signal),
  describeContents: async (file, comment) => (await ffmpeg()).describeContents(file, comment),
  streams: async (file) => (await ffmpeg()).streams(file),
  bytesOf: async (file) => file.size,
};
