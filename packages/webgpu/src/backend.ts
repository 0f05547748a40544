import {
  type Backend,
  type Channels,
  cut,
  downloadAtOtherDepth,
  exactFormatOf,
  type FrameIn,
  type GraphRuntime,
  needsRgb,
  type PixelFormat,
  pixelFormatFor,
  rgbAt,
  TILE_PIXELS,
  transformsBetween,
} from "@rescale/core/backend";
import { readOnnx } from "@rescale/core/model";
import {
  type Bytes,
  bytesPerFrame,
  type ColourTransform,
  chromaPlane,
  type Depth,
  type Filter,
  type FrameFormat,
  filterTaps,
  type Rect,
  roundUp,
  type Size,
  yuvToRgb,
} from "@rescale/core/video";
import type { FrameScore, VmafSums } from "@rescale/metrics";
import type { Adapter } from "./adapter.ts";
import { floatBits, Gpu, type Lease } from "./gpu.ts";
import { Executor } from "./graph/executor.ts";
import { CONV_TILES, type ConvTileName } from "./graph/kernels/conv.ts";
import { planGraph } from "./graph/plan.ts";
import { rehearse } from "./graph/rehearsal.ts";
import { allocateGroup, type GpuGroup } from "./group.ts";
import { measure } from "./measure.ts";
import { chooseTile, type TuningCache } from "./tuning.ts";
import { vmafSumsOnGpu } from "./vmaf.ts";

const KERNELS = ["from_yuv", "to_yuv", "transform", "copy", "resample"] as const;

const USEFUL_FEATURES = ["timestamp-query", "subgroups", "shader-f16"] as const;

/** Each is a fraction of a second's work on a slow device of its kind. */
const MACS_AT_ONCE = { hardware: 1e10, software: 2e8 };

/** Every step as a WGSL kernel. */
export class WebGpuBackend implements Backend<GpuGroup> {
  readonly name = "webgpu";
  readonly device: string;
  tilePixels = TILE_PIXELS;
  readonly #identity: string;
  readonly #convTiles = new Map<boolean, Promise<ConvTileName>>();

  private constructor(
    readonly gpu: Gpu,
    private readonly pipelines: Record<(typeof KERNELS)[number], GPUComputePipeline>,
    { description, identity }: Adapter,
    private readonly tuningCache?: TuningCache,
    readonly trainer?: GraphRuntime,
  ) {
    this.device = description;
    this.#identity = identity;
  }

  static async create(found: Adapter, tuningCache?: TuningCache, trainer?: GraphRuntime): Promise<WebGpuBackend> {
    const { maxBufferSize, maxStorageBufferBindingSize } = found.adapter.limits;
    const device = await found.adapter.requestDevice({
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
      requiredFeatures: USEFUL_FEATURES.filter((feature) => found.adapter.features.has(feature)),
    });
    const gpu = new Gpu(device, MACS_AT_ONCE[found.software ? "software" : "hardware"]);
    return new WebGpuBackend(gpu, await gpu.pipelines(KERNELS), found, tuningCache, trainer);
  }

  upload(frames: Bytes[], format: FrameFormat, channels: Channels = "rgb"): GpuGroup {
    const { width, height } = format;
    if (format.layout === "rgba")
      return { width, height, count: frames.length, pixelFormat: rgbAt(format), ...this.gpu.upload(frames) };
    using planes = this.gpu.upload(frames);
    const group = this.allocate(format, frames.length, pixelFormatFor(format, channels));
    const params = yuvParams(format, transformsBetween(format, channels).upload);
    this.gpu.dispatch(this.pipelines.from_yuv, params, [planes, group], group, group.count);
    return group;
  }

  async download(group: GpuGroup, format: FrameFormat): Promise<Bytes[]> {
    if (group.pixelFormat.depth !== format.depth) return downloadAtOtherDepth(this, group, format);
    using converted = needsRgb(group, format) ? this.toRgb(group) : undefined;
    using fitted = cut(this, converted ?? group, format) as GpuGroup;
    using planes = format.layout === "rgba" ? undefined : this.#toYuv(fitted, format);
    const [bytes] = await this.gpu.read(planes ?? fitted);
    const length = bytesPerFrame(format);
    const stride = roundUp(length, 4);
    return Array.from({ length: group.count }, (_, frame) => bytes.slice(frame * stride, frame * stride + length));
  }

  toRgb(group: GpuGroup): GpuGroup {
    if (group.pixelFormat.channels === "rgb") return cut(this, group, group) as GpuGroup;
    const rgb = this.allocate(group, group.count, rgbAt(group.pixelFormat));
    const params = yuvParams(exactFormatOf(group), yuvToRgb(group.pixelFormat));
    this.gpu.dispatch(this.pipelines.transform, params, [group, rgb], group, group.count);
    return rgb;
  }

  allocate(size: Size, count: number, pixelFormat?: PixelFormat): GpuGroup {
    return allocateGroup(this.gpu, size, count, pixelFormat);
  }

  copy(source: GpuGroup, from: { x: number; y: number }, target: GpuGroup, area: Rect): void {
    const params = [...sides(source), from.x, from.y, ...sides(target), area.x, area.y, ...sides(area), source.count];
    this.gpu.dispatch(this.pipelines.copy, params, [source, target], area, target.count);
  }

  gather(frames: FrameIn<GpuGroup>[]): GpuGroup {
    const output = this.allocate(frames[0].group, frames.length, frames[0].group.pixelFormat);
    const bytes = 4 * output.width * output.height;
    const pieces = frames.map(({ group, frame }) => ({ lease: group, offset: frame * bytes }));
    this.gpu.join(pieces, bytes, output);
    return output;
  }

  resample(group: GpuGroup, size: Size, filter: Filter, blur?: number): GpuGroup {
    const taps = (["width", "height"] as const).map((side) => filterTaps(filter, group[side], size[side], blur));
    const [acrossTable, downTable] = taps.map(({ positions, weights }) =>
      Uint32Array.from(floatBits(weights).flatMap((weight, tap) => [positions[tap], weight])),
    );
    using across = this.gpu.upload([acrossTable]);
    using down = this.gpu.upload([downTable]);
    const output = this.allocate(size, group.count, group.pixelFormat);
    const params = [...sides(group), ...sides(size), taps[0].length, taps[1].length, group.pixelFormat.depth];
    this.gpu.dispatch(this.pipelines.resample, params, [group, output, across, down], size, group.count);
    return output;
  }

  measure(first: GpuGroup, second: GpuGroup, border: number): Promise<FrameScore[]> {
    return measure(this.gpu, first, second, border);
  }

  measureVmaf(reference: Bytes[], distorted: Bytes[], format: Size & { depth: Depth }): Promise<VmafSums[]> {
    return vmafSumsOnGpu(this.gpu, reference, distorted, format);
  }

  async load(onnx: Bytes, allowsHalf?: boolean): Promise<Executor> {
    const graph = readOnnx(onnx);
    const plan = planGraph(graph);
    rehearse(plan, graph.shapes);
    return new Executor(this.gpu, plan, CONV_TILES[await this.convTile(allowsHalf)]);
  }

  convTile(allowsHalf = false): Promise<ConvTileName> {
    const { gpu, tuningCache } = this;
    const tile = this.#convTiles.get(allowsHalf) ?? chooseTile(gpu, this.#identity, allowsHalf, tuningCache);
    this.#convTiles.set(allowsHalf, tile);
    return tile;
  }

  [Symbol.dispose](): void {
    this.gpu[Symbol.dispose]();
    this.trainer?.[Symbol.dispose]();
  }

  #toYuv(group: GpuGroup, format: FrameFormat): Lease {
    const words = wordsPerFrame(format);
    const planes = this.gpu.lease(4 * words * group.count);
    const threads = { width: format.width, height: Math.ceil(words / format.width) };
    this.gpu.dispatch(
      this.pipelines.to_yuv,
      yuvParams(format, transformsBetween(format, group.pixelFormat.channels).download),
      [group, planes],
      threads,
      group.count,
    );
    return planes;
  }
}

const sides = ({ width, height }: Size): number[] => [width, height];
const wordsPerFrame = (format: FrameFormat): number => Math.ceil(bytesPerFrame(format) / 4);

function yuvParams(format: FrameFormat, transform: ColourTransform): number[] {
  const chroma = chromaPlane(format);
  const layout = [...sides(format), ...sides(chroma), chroma.stepX, chroma.stepY, wordsPerFrame(format), format.depth];
  return [...transform.flat(), ...layout];
}
