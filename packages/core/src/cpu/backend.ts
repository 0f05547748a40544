import { compare, type FrameScore } from "@rescale/metrics";
import {
  type Backend,
  type BackendName,
  cut,
  type FrameIn,
  type Group,
  type Network,
  type Plane,
  TILE_PIXELS,
} from "../backend.ts";
import type { Filter } from "../model/filters.ts";
import { type Bytes, type FrameFormat, pixelsOf, type Rect, type Size, sameSize } from "../video/frame.ts";
import { fromRgba, toRgba } from "./colour.ts";
import { resampler } from "./resample.ts";

/** RGBA frames as plain data, which can cross to another thread. */
export interface Pictures extends Size {
  frames: Bytes[];
}

/** What runs the ONNX graphs for a backend whose other steps are on the CPU. */
export interface GraphRuntime extends Disposable {
  name: BackendName;
  device: string;
  load(onnx: Bytes): Promise<(input: Pictures, signal: AbortSignal, planes?: Plane[]) => Promise<Pictures>>;
}

type CpuGroup = Group & Pictures;

function groupOf({ width, height }: Size, frames: Bytes[]): CpuGroup {
  return { width, height, frames, count: frames.length, [Symbol.dispose]() {} };
}

/** Plain TypeScript around onnxruntime, and the reference for the WGSL kernels. */
export class CpuBackend implements Backend<CpuGroup> {
  readonly name: BackendName;
  readonly device: string;
  tilePixels = TILE_PIXELS;

  constructor(private readonly runtime: GraphRuntime) {
    this.name = runtime.name;
    this.device = runtime.device;
  }

  upload(frames: Bytes[], format: FrameFormat): CpuGroup {
    return groupOf(
      format,
      frames.map((frame) => toRgba(frame, format)),
    );
  }

  async download(group: CpuGroup, format: FrameFormat): Promise<Bytes[]> {
    const fitted = sameSize(group, format) ? group : (cut(this, group, format) as CpuGroup);
    return fitted.frames.map((frame) => fromRgba(frame, format));
  }

  allocate(size: Size, count: number): CpuGroup {
    return groupOf(
      size,
      Array.from({ length: count }, () => new Uint8Array(4 * size.width * size.height)),
    );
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
    );
  }

  resample(group: CpuGroup, size: Size, filter: Filter, blur?: number): CpuGroup {
    return groupOf(size, group.frames.map(resampler(group, size, filter, blur)));
  }

  async measure(first: CpuGroup, second: CpuGroup, border: number): Promise<FrameScore[]> {
    return first.frames.map((data, index) =>
      compare({ ...first, data }, { ...second, data: second.frames[index] }, border),
    );
  }

  async load(onnx: Bytes): Promise<Network<CpuGroup>> {
    const run = await this.runtime.load(onnx);
    return {
      async run({ width, height, frames }, signal, planes) {
        signal.throwIfAborted();
        const output = await run({ width, height, frames }, signal, planes);
        return groupOf(output, output.frames);
      },
    };
  }

  [Symbol.dispose](): void {
    this.runtime[Symbol.dispose]();
  }
}
