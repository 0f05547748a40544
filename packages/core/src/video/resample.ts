import { Simd } from "@rescale/simd";
import { type Filter, filterTaps, type Taps } from "./filters.ts";
import { type Bytes, bytesPerFrame, chromaPlane, type FrameFormat, planesOf, type Size, sameSize } from "./frame.ts";

/** As the kernels read it. */
function tableOf({ length, positions, weights }: Taps): Uint32Array {
  const bits = new Uint32Array(weights.buffer);
  return new Uint32Array(1 + 2 * bits.length).map((_, at) =>
    at === 0 ? length : at % 2 ? positions[at >> 1] : bits[at / 2 - 1],
  );
}

/** The result is a view of the kernels' memory. */
function filtering(
  kernel: "resamplePixels" | "resamplePlane",
  from: Size,
  to: Size,
  taps: Taps[],
): (source: Bytes) => Bytes {
  const tables = taps.map(tableOf);
  const bytes = to.width * to.height * (kernel === "resamplePixels" ? 4 : 1);
  return (source) => {
    const simd = new Simd();
    const [room, target] = [simd.reserve(32 * (from.width + 16) + 4 * to.width), simd.reserve(bytes)];
    simd.run[kernel](
      simd.put(source),
      from.width,
      ...tables.map((table) => simd.put(table)),
      to.width,
      to.height,
      room,
      target,
    );
    return simd.bytes(target, bytes);
  };
}

/** Scales RGBA frames of one size. */
export function resampler(from: Size, to: Size, filter: Filter, blur?: number): (rgba: Bytes) => Bytes {
  const taps = [filterTaps(filter, from.width, to.width, blur), filterTaps(filter, from.height, to.height, blur)];
  const scale = filtering("resamplePixels", from, to, taps);
  return (rgba) => scale(rgba).slice();
}

/**
 * Scales YUV frames plane by plane, as ffmpeg does. The two formats have one layout. `ratio` is the input's samples for
 * each of the output's, on each axis; so either frame may be padded at its right and bottom.
 */
export function planeResampler(
  from: FrameFormat,
  to: FrameFormat,
  filter: Filter,
  ratio: Size,
): (frame: Bytes) => Bytes {
  if (sameSize(from, to) && ratio.width === 1 && ratio.height === 1) return (frame) => frame;
  const forPlane = (source: Size, target: Size, site: number) =>
    filtering("resamplePlane", source, target, [
      filterTaps(filter, source.width, target.width, 0, { ratio: ratio.width, site }),
      filterTaps(filter, source.height, target.height, 0, { ratio: ratio.height, site: 0.5 }),
    ]);
  const [luma, chroma] = [
    forPlane(from, to, 0.5),
    forPlane(chromaPlane(from), chromaPlane(to), 0.5 / chromaPlane(from).stepX),
  ];
  return (frame) => {
    const scaled = new Uint8Array(bytesPerFrame(to));
    const sources = planesOf(frame, from);
    for (const [index, plane] of planesOf(scaled, to).entries())
      plane.set((index === 0 ? luma : chroma)(sources[index]));
    return scaled;
  };
}
