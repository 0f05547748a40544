import { RescaleError } from "../support/errors.ts";
import { type Clip, checkFrameSize } from "./clip.ts";
import { assumedMatrix } from "./colour.ts";
import { type Bytes, rgbaFormat, type Size, sameSize } from "./frame.ts";
import { steadyTiming } from "./timing.ts";

/** Pictures have no timing of their own. */
const FRAMES_PER_SECOND = 30;
const IHDR = 0x49484452;

export const isPng = (name: string): boolean => /^[^.].*\.png$/is.test(name);

/** 2 comes before 10. */
export const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

export interface PngSource {
  read(name: string): Promise<Bytes>;
  decode(png: Bytes): Promise<Size & { data: Uint8Array | Uint8ClampedArray }>;
}

/** The PNG files among `names`, as a clip. */
export async function openPngFrames(name: string, names: string[], { read, decode }: PngSource): Promise<Clip> {
  const frames = names.filter(isPng).sort(inNaturalOrder);
  if (frames.length === 0) throw new RescaleError("invalid-input", `${name} holds no PNG frames`);
  async function load(frame: string): ReturnType<PngSource["decode"]> {
    const bytes = await read(frame);
    const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // The size is checked before that much is allocated.
    if (bytes.length >= 24 && header.getUint32(12) === IHDR)
      checkFrameSize(frame, { width: header.getUint32(16), height: header.getUint32(20) });
    return decode(bytes).catch(() =>
      Promise.reject(new RescaleError("invalid-input", `${frame} in ${name} is not a readable PNG`)),
    );
  }
  const first = await load(frames[0]);
  const format = { ...rgbaFormat(first), matrix: assumedMatrix(first), fullRange: false };
  return {
    name,
    video: { format, timing: steadyTiming(frames.length, FRAMES_PER_SECOND, 1), pixelAspect: [1, 1] },
    lossless: true,
    async *frames(start) {
      for (const frame of frames.slice(start)) {
        const { width, height, data } = await load(frame);
        if (!sameSize({ width, height }, format))
          throw new RescaleError(
            "invalid-input",
            `${frame} is ${width}×${height}, but ${frames[0]} is ${format.width}×${format.height}`,
          );
        yield new Uint8Array(data);
      }
    },
  };
}
