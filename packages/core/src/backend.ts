import type { FrameScore } from "@rescale/metrics";
import { InputError } from "./errors.ts";
import type { Filter } from "./model/filters.ts";
import type { BackendChoice } from "./settings.ts";
import type { Bytes, FrameFormat, Rect, Size } from "./video/frame.ts";

export interface GroupShape extends Size {
  count: number;
}

/** Frames of 8-bit RGB, wherever a backend keeps them. Whoever receives a group disposes of it. */
export interface Group extends GroupShape, Disposable {}

export interface FrameIn<G extends Group = Group> {
  group: G;
  frame: number;
}

export function framesOf(group: Group): FrameIn[] {
  return Array.from({ length: group.count }, (_, frame) => ({ group, frame }));
}

/** One ONNX graph from `[frames, 3, height, width]` in 0..1 to the same, with its result rounded to 8 bits. */
export interface Network<G extends Group = Group> {
  run(input: G, signal: AbortSignal, planes?: Plane[]): Promise<G>;
  /** Set if it knows its memory: how much of such an input it can take at once. The planes' values do not count. */
  shareThatFits?(input: GroupShape, planes: Plane[]): number;
}

/** A further input of a graph, `[frames, channels, height, width]` at the small video's size. */
export interface Plane extends Size {
  channels: number;
  /** A number stands for that value all over. */
  values: number | Float32Array;
}

export function checkInputCount(inputs: number, planes: Plane[]): void {
  if (inputs === 1 + planes.length) return;
  throw new InputError("a model's graph must take the frames, and a QP, blur or noise only where model.json says so");
}

/** Five frames of 1080p, which take the shipped models about a gigabyte. */
export const TILE_PIXELS = 5 * 1920 * 1088;

export type BackendName = Exclude<BackendChoice, "auto">;

/** All pixel work. A group never leaves the backend between two of these steps. */
export interface Backend<G extends Group = Group> extends Disposable {
  name: BackendName;
  /** What does the work, in words for the user. */
  device: string;
  /** The most full-size pixels, over all its frames, that a network should be given at once. */
  tilePixels: number;

  upload(frames: Bytes[], format: FrameFormat): G;
  /** A format of another size crops the frames at the right and bottom, or repeats those edges. */
  download(group: G, format: FrameFormat): Promise<Bytes[]>;
  allocate(size: Size, count: number): G;
  /** Fills `area` of every target frame from `from` onwards. Past the source's edges and end, these repeat. */
  copy(source: G, from: { x: number; y: number }, target: G, area: Rect): void;
  /** A new group of these frames, which have one size. */
  gather(frames: FrameIn<G>[]): G;
  /** `blur` is the σ of a Gaussian that goes first. */
  resample(group: G, size: Size, filter: Filter, blur?: number): G;
  measure(first: G, second: G, border: number): Promise<FrameScore[]>;
  load(onnx: Bytes): Promise<Network<G>>;
}

/** A new group from a part of another. Where it reaches past that one, edges and the last frame repeat. */
export function cut(backend: Backend, source: Group, area: Size & Partial<Rect>, count = source.count): Group {
  const { x = 0, y = 0, width, height } = area;
  const target = backend.allocate(area, count);
  backend.copy(source, { x, y }, target, { x: 0, y: 0, width, height });
  return target;
}
