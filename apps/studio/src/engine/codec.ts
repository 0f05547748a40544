import { type Codec, InputError } from "@rescale/core";

/** Not needed for the first screen. */
const media = () => import("@rescale/media");

/** ffmpeg.wasm is 32 MB and under the GPL, so it is loaded only when something needs it. */
const ffmpeg = async (): Promise<Codec<Blob>> => (await import("./ffmpeg.ts")).wasmCodec;

/** The browser's own decoders where they serve, and ffmpeg.wasm for the rest. */
export const browserCodec: Codec<Blob> = {
  async open(file, name) {
    if (file.size === 0) throw new InputError(`${name} is empty`);
    return (await (await media()).openWithWebCodecs(file, name)) ?? (await ffmpeg()).open(file, name);
  },
  encode: async (job) => (await ffmpeg()).encode(job),
  interpolate: async (file, signal) => (await ffmpeg()).interpolate(file, signal),
  packets: async (file) => (await (await media()).readSampleTable(file)) ?? (await ffmpeg()).packets(file),
  bytesOf: async (file) => file.size,
};
