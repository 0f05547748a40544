import { Simd } from "@rescale/simd";
import { type Filter, filterTaps, type Taps } from "./filters.ts";
import {
  type Bytes,
  bytesPerFrame,
  chromaPlane,
  type Depth,
  type FrameFormat,
  planesOf,
  type Rect,
  type Size,
  sameSize,
} from "./frame.ts";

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
  depth: Depth,
): (source: Bytes) => Bytes {
  const tables = taps.map(tableOf);
  const bytes = to.width * to.height * (kernel === "resamplePixels" ? 4 : Math.ceil(depth / 8));
  return (source) => {
    const simd = new Simd(depth);
    const room = simd.reserve(32 * (from.width + 16) + 8 * to.width);
    const target = simd.reserve(bytes);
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

/** Scales RGBA frames of one size, or a `window` of them, whose edges may lie between pixels. */
export function resampler(
  from: Size & { depth?: Depth },
  to: Size,
  filter: Filter,
  blur?: number,
  window: Rect = { x: 0, y: 0, width: from.width, height: from.height },
): (rgba: Bytes) => Bytes {
  const taps = [
    filterTaps(filter, from.width, to.width, blur, { ratio: window.width / to.width, site: 0.5, origin: window.x }),
    filterTaps(filter, from.height, to.height, blur, { ratio: window.height / to.height, site: 0.5, origin: window.y }),
  ];
  const scale = filtering("resamplePixels", from, to, taps, from.depth ?? 8);
  return (rgba) => scale(rgba).slice();
}

/**
 * Scales YUV frames plane by plane, as ffmpeg does. The two formats have one layout. `ratio` is the input's samples for
 * each of the output's, on each axis; so either frame may be padded at its right and bottom. `origin` is where the
 * output's top left corner lies in the input. With `lumaAlone`, the result's chroma may be anything.
 */
export function planeResampler(
  from: FrameFormat,
  to: FrameFormat,
  filter: Filter,
  ratio: Size,
  origin = { x: 0, y: 0 },
  lumaAlone = false,
): (frame: Bytes) => Bytes {
  if (sameSize(from, to) && ratio.width === 1 && ratio.height === 1 && origin.x === 0 && origin.y === 0)
    return (frame) => frame;
  const forPlane = (source: Size, target: Size, { stepX, stepY } = { stepX: 1, stepY: 1 }) =>
    filtering(
      "resamplePlane",
      source,
      target,
      [
        filterTaps(filter, source.width, target.width, 0, {
          ratio: ratio.width,
          site: 0.5 / stepX,
          origin: origin.x / stepX,
        }),
        filterTaps(filter, source.height, target.height, 0, {
          ratio: ratio.height,
          site: 0.5,
          origin: origin.y / stepY,
        }),
      ],
      from.depth,
    );
  const luma = forPlane(from, to);
  const chroma = forPlane(chromaPlane(from), chromaPlane(to), chromaPlane(from));
  return (frame) => {
    const scaled = new Uint8Array(bytesPerFrame(to));
    const sources = planesOf(frame, from);
    for (const [index, plane] of planesOf(scaled, to)
      .slice(0, lumaAlone ? 1 : 3)
      .entries())
      plane.set((index === 0 ? luma : chroma)(sources[index]));
    return scaled;
  };
}
