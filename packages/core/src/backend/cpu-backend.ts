import { type FrameScore, scoreFrame, type VmafSums, vmafSums } from "@rescale/metrics";
import { yuvToRgb } from "../video/colour.ts";
import type { Filter } from "../video/filters.ts";
import { type Bytes, type Depth, type FrameFormat, pixelsOf, type Rect, type Size, sameSize } from "../video/frame.ts";
import { resampler } from "../video/resample.ts";
import { fromRgba, toRgba, transformPixels } from "../video/rgba.ts";
import { type Backend, cut, downloadAtOtherDepth, TILE_PIXELS } from "./backend.ts";
import {
  type Channels,
  type FrameIn,
  type Group,
  needsRgb,
  type PixelFormat,
  pixelFormatFor,
  rgbAt,
  transformsBetween,
} from "./group.ts";
import type { Network } from "./network.ts";
import type { GraphRuntime, Pictures } from "./runtime.ts";

type CpuGroup = Group & Pictures;

function groupOf({ width, height }: Size, frames: Bytes[], pixelFormat = rgbAt({ depth: 8 })): CpuGroup {
  return { width, height, frames, pixelFormat, depth: pixelFormat.depth, count: frames.length, [Symbol.dispose]() {} };
}

/** Plain TypeScript around onnxruntime, and the reference for the WGSL kernels. */
export class CpuBackend implements Backend<CpuGroup> {
  readonly name: string;
  readonly device: string;
  tilePixels = TILE_PIXELS;

  constructor(
    private readonly runtime: GraphRuntime,
    readonly trainer = runtime,
  ) {
    this.name = runtime.name;
    this.device = runtime.device;
  }

  upload(frames: Bytes[], format: FrameFormat, channels: Channels = "rgb"): CpuGroup {
    const { upload } = transformsBetween(format, channels);
    return groupOf(
      format,
      frames.map((frame) => toRgba(frame, format, upload)),
      pixelFormatFor(format, channels),
    );
  }

  async download(group: CpuGroup, format: FrameFormat): Promise<Bytes[]> {
    if (group.depth !== format.depth) return downloadAtOtherDepth(this, group, format);
    if (needsRgb(group, format)) return this.download(this.toRgb(group), format);
    const fitted = sameSize(group, format) ? group : (cut(this, group, format) as CpuGroup);
    const { download } = transformsBetween(format, group.pixelFormat.channels);
    return fitted.frames.map((frame) => fromRgba(frame, format, download));
  }

  toRgb(group: CpuGroup): CpuGroup {
    const { frames, pixelFormat } = group;
    if (pixelFormat.channels === "rgb") return groupOf(group, frames, pixelFormat);
    return groupOf(
      group,
      frames.map((frame) => transformPixels(frame, yuvToRgb(pixelFormat), group.depth)),
      rgbAt(group),
    );
  }

  allocate(size: Size, count: number, pixelFormat?: PixelFormat): CpuGroup {
    const frames = Array.from({ length: count }, () => new Uint8Array(4 * size.width * size.height));
    return groupOf(size, frames, pixelFormat);
  }

  copy(source: CpuGroup, from: { x: number; y: number }, target: CpuGroup, area: Rect): void {
    const inside = Math.min(area.width, source.width - from.x);
    target.frames.forEach((frame, index) => {
      const read = pixelsOf(source.frames[Math.min(index, source.count - 1)]);
      const write = pixelsOf(frame);
      for (let y = 0; y < area.height; y++) {
        const readAt = Math.min(from.y + y, source.height - 1) * source.width + from.x;
        const writeAt = (area.y + y) * target.width + area.x;
        write.set(read.subarray(readAt, readAt + inside), writeAt);
        write.fill(read[readAt + inside - 1], writeAt + inside, writeAt + area.width);
      }
    });
  }

  gather(frames: FrameIn<CpuGroup>[]): CpuGroup {
    return groupOf(
      frames[0].group,
      frames.map(({ group, frame }) => group.frames[frame]),
      frames[0].group.pixelFormat,
    );
  }

  resample(group: CpuGroup, size: Size, filter: Filter, blur?: number): CpuGroup {
    return groupOf(size, group.frames.map(resampler(group, size, filter, blur)), group.pixelFormat);
  }

  async measure(first: CpuGroup, second: CpuGroup, border: number): Promise<FrameScore[]> {
    return first.frames.map((data, index) =>
      scoreFrame({ ...first, data }, { ...second, data: second.frames[index] }, border),
    );
  }

  async measureVmaf(reference: Bytes[], distorted: Bytes[], format: Size & { depth: Depth }): Promise<VmafSums[]> {
    return reference.map((data, index) => vmafSums({ ...format, data }, { ...format, data: distorted[index] }));
  }

  async load(onnx: Bytes, allowsHalf?: boolean): Promise<Network<CpuGroup>> {
    const graph = await this.runtime.load(onnx, allowsHalf);
    return {
      async run({ width, height, frames, depth }, signal, sideInputs) {
        signal.throwIfAborted();
        const output = await graph.run({ width, height, frames, depth }, signal, sideInputs);
        return groupOf(output, output.frames, rgbAt(output));
      },
      [Symbol.dispose]: () => graph[Symbol.dispose](),
    };
  }

  [Symbol.dispose](): void {
    for (const runtime of new Set([this.runtime, this.trainer])) runtime[Symbol.dispose]();
  }
}
