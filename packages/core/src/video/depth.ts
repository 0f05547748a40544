import type { Decoded } from "./clip.ts";
import { type Bytes, type FrameFormat, rgbaFormat } from "./frame.ts";
import { HDR_NAMES, toneMap } from "./tone-map.ts";

export const ROUNDED_NOTE = "The source was rounded to 8 bits";

function roundRgba(samples: Uint16Array): Bytes {
  const levels = new Uint8ClampedArray(samples.length);
  for (let i = 0; i < samples.length; i++) levels[i] = samples[i] / 257;
  return new Uint8Array(levels.buffer);
}

function roundYuv(planes: Uint16Array, { width, height, fullRange }: FrameFormat): Bytes {
  const levels = new Uint8ClampedArray(planes.length);
  const step = fullRange ? 1023 / 255 : 4;
  for (let i = 0; i < width * height; i++) levels[i] = planes[i] / step;
  for (let i = width * height; i < planes.length; i++) levels[i] = 128 + (planes[i] - 512) / step;
  return new Uint8Array(levels.buffer);
}

/**
 * Gives the 8-bit SDR that the pipeline works in. It is done here and not by each decoder, so that the studio and the CLI
 * get the same pixels.
 */
export function toEightBits(decoded: Decoded): Decoded {
  const { video, frames, notes = [] } = decoded;
  const { format } = video;
  if (format.depth === 8) return decoded;
  const round = format.layout === "rgba" ? roundRgba : roundYuv;
  const hdr = format.layout !== "rgba" && HDR_NAMES[format.transfer ?? ""];
  const sdr = { ...rgbaFormat(format), fullRange: false, primaries: "bt709", transfer: "bt709" };
  return {
    video: { ...video, format: hdr ? sdr : { ...format, depth: 8 } },
    toneMapped: Boolean(hdr),
    notes: [...notes, hdr ? `The source is HDR (${hdr}), and was tone-mapped to 8-bit BT.709` : ROUNDED_NOTE],
    async *frames(start) {
      for await (const { buffer, byteOffset, length } of frames(start)) {
        const planes = new Uint16Array(buffer, byteOffset, length / 2);
        yield hdr ? toneMap(planes, format) : round(planes, format);
      }
    },
  };
}
