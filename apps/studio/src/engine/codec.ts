import { type Codec, InputError } from "@rescale/core";
import { FfmpegCodec } from "@rescale/ffmpeg";

/** Not needed for the first screen. */
const media = () => import("@rescale/media");

let loaded: Promise<Codec<Blob>> | undefined;

/** ffmpeg.wasm is 32 MB and under the GPL, so it is loaded only when something needs it. */
function ffmpeg(): Promise<Codec<Blob>> {
  loaded ??= import("@rescale/ffmpeg/wasm").then(({ WasmRunner }) => new FfmpegCodec(new WasmRunner()));
  return loaded;
}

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
