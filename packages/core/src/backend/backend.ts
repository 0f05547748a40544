import type { FrameScore, VmafSums } from "@rescale/metrics";
import { atDepth } from "../video/depth.ts";
import type { Filter } from "../video/filters.ts";
import { type Bytes, type Depth, type FrameFormat, type Rect, type Size, sameSize } from "../video/frame.ts";
import { type Channels, exactFormatOf, type FrameIn, framesOf, type Group, type PixelFormat } from "./group.ts";
import type { Network } from "./network.ts";
import type { GraphRuntime } from "./runtime.ts";

/** Five frames of 1080p, which take the shipped models about a gigabyte. */
export const TILE_PIXELS = 5 * 1920 * 1088;

/** All pixel work. A group never leaves the backend between two of these steps, and keeps its pixel format. */
export interface Backend<G extends Group = Group> extends Disposable {
  name: string;
  /** What does the work, such as the GPU's name. */
  device: string;
  /** The most full-size pixels, over all its frames, that a network should be given at once. */
  tilePixels: number;
  /** onnxruntime, for graphs of any operators and tensors: the steps of adapting, and trial runs. */
  trainer?: GraphRuntime;

  /** YUV frames become RGB unless `channels` says otherwise. */
  upload(frames: Bytes[], format: FrameFormat, channels?: Channels): G;
  /** Converts to `format`, at any depth. One of another size crops the frames at the right and bottom, or repeats those edges. */
  download(group: G, format: FrameFormat): Promise<Bytes[]>;
  /** A new group of the same frames in RGB. */
  toRgb(group: G): G;
  allocate(size: Size, count: number, pixelFormat?: PixelFormat): G;
  /** Fills `area` of every target frame from `from` onwards. Past the source's edges and end, these repeat. */
  copy(source: G, from: { x: number; y: number }, target: G, area: Rect): void;
  /** A new group of these frames, which have one size and pixel format. */
  gather(frames: FrameIn<G>[]): G;
  /** `blur` is the σ of a Gaussian that goes first. */
  resample(group: G, size: Size, filter: Filter, blur?: number): G;
  /** Both groups are RGB, at one depth. */
  measure(first: G, second: G, border: number): Promise<FrameScore[]>;
  /** Both are luma planes. */
  measureVmaf(reference: Bytes[], distorted: Bytes[], format: Size & { depth: Depth }): Promise<VmafSums[]>;
  /** With `allowsHalf`, its tensors may be stored in f16. */
  load(onnx: Bytes, allowsHalf?: boolean): Promise<Network<G>>;
}

/** A new group from a part of another. Where it reaches past that one, edges and the last frame repeat. */
export function cut(backend: Backend, source: Group, area: Size & Partial<Rect>, count = source.count): Group {
  const { x = 0, y = 0, width, height } = area;
  // Whole frames need no copy where a backend can share them.
  if (x === 0 && y === 0 && sameSize(area, source) && count === source.count) return backend.gather(framesOf(source));
  const target = backend.allocate(area, count, source.pixelFormat);
  backend.copy(source, { x, y }, target, { x: 0, y: 0, width, height });
  return target;
}

/** A backend's kernels work at one depth. A change of depth is rare, and is done on the CPU. */
export async function downloadAtOtherDepth(backend: Backend, group: Group, format: FrameFormat): Promise<Bytes[]> {
  const own = { ...format, depth: group.pixelFormat.depth };
  return (await backend.download(group, own)).map((frame) => atDepth(frame, own, format.depth));
}

/** A new group of the same frames. */
export async function groupAtDepth(backend: Backend, group: Group, depth: Depth): Promise<Group> {
  const format = { ...exactFormatOf(group), depth };
  return backend.upload(await backend.download(group, format), format, group.pixelFormat.channels);
}
