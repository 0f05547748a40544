import { type Plane, type Size, sameSize, scaleSize } from "@rescale/core";
import { floatBits, type Gpu } from "../gpu.ts";
import { allocateGroup, type GpuGroup } from "../group.ts";
import { type Axis, MAP_OPS, type MapOp, type PlainStep } from "./steps.ts";
import {
  allocateTensor,
  allPlanesOf,
  expectShapes,
  planesOf,
  type Shape,
  sameShape,
  type Tensor,
  uploadTensor,
} from "./tensors.ts";

const KERNELS = [
  ...["from_frames", "to_frames", "fill", "fold", "unfold", "haar", "inverse_haar"],
  ...["map", "rearrange", "pool", "sum_channels", "softmax", "enlarge", "warp"],
] as const;
type Kernel = (typeof KERNELS)[number];

const COLOURS = 3;
const DETAIL_CHANNELS = 45;
const HAAR_BLOCK = 4;

// As in rearrange.wgsl.
const KEEP = -1;
const ZERO = -2;

type Place = Record<Axis, number>;

const shapeParams = ({ width, height, frames, channels }: Shape): number[] => [width, height, frames, channels];

/** Every operation on tensors but the convolution. Each gives new tensors, which the caller releases. */
export class Operations {
  private constructor(
    private readonly gpu: Gpu,
    private readonly pipelines: Record<Kernel, GPUComputePipeline>,
  ) {}

  static async compile(gpu: Gpu): Promise<Operations> {
    return new Operations(gpu, await gpu.pipelines(KERNELS));
  }

  run(step: PlainStep, inputs: Tensor[]): Tensor[] {
    const [first, second] = inputs;
    switch (step.kind) {
      case "map":
        return [this.map(step.op, first, second, step.numbers)];
      case "regroup":
        return [this.regroup(first, step)];
      case "concat":
        return [this.#concat(inputs, step.axis)];
      case "pick":
        return [this.#pick(first, step.axis, step.places(first[step.axis]))];
      case "reduce":
        return [this.#reduce(first, step.axes, step.mean)];
      case "pool":
        return [this.#pool("pool", first, { width: step.side, height: step.side }, true)];
      case "softmax":
        return [this.#pool("softmax", first, {})];
      case "corner":
        // With one plane, that pixel is where the buffer starts.
        expectShapes(planesOf(first.channels) === 1, "a Slice");
        return [{ ...first, width: 1, height: 1, frames: 1 }];
      case "halve":
        expectShapes(first.width % 2 === 0 && first.height % 2 === 0, "Halve");
        return [this.#pool("pool", first, scaleSize(first, 1 / 2), true)];
      case "enlarge":
        return [this.#sample("enlarge", inputs, scaleSize(first, 2))];
      case "warp":
        expectShapes(sameShape(second, { ...first, channels: 2 }), "Warp");
        return [this.#sample("warp", inputs, first)];
      case "fold":
      case "unfold":
        return [this.#fold(step.kind, first, step.side)];
      case "haar":
        return this.#haar(first);
      case "inverse_haar":
        return [this.#inverseHaar(first, second)];
    }
  }

  fromFrames(group: GpuGroup): Tensor {
    const tensor = allocateTensor(this.gpu, { ...group, frames: group.count, channels: COLOURS });
    this.gpu.dispatch(this.pipelines.from_frames, shapeParams(tensor), [group, tensor.lease], group, group.count);
    return tensor;
  }

  toFrames(tensor: Tensor): GpuGroup {
    expectShapes(tensor.channels === COLOURS, "its output");
    const group = allocateGroup(this.gpu, tensor, tensor.frames);
    this.gpu.dispatch(this.pipelines.to_frames, shapeParams(tensor), [group, tensor.lease], group, group.count);
    return group;
  }

  fromPlane({ values, ...plane }: Plane, frames: number): Tensor {
    if (typeof values !== "number") return uploadTensor(this.gpu, { ...plane, frames }, values);
    const tensor = allocateTensor(this.gpu, { ...plane, frames });
    this.#launch("fill", [plane.width, plane.height, ...floatBits([values])], [tensor], tensor, allPlanesOf(tensor));
    return tensor;
  }

  map(op: MapOp, first: Tensor, second = first, [low = 0, high = 0]: number[] = []): Tensor {
    const shape: Shape = { ...first };
    for (const axis of ["width", "height", "frames", "channels"] as const) {
      shape[axis] = Math.max(first[axis], second[axis]);
      expectShapes(first[axis] === second[axis] || Math.min(first[axis], second[axis]) === 1, op);
    }
    const output = allocateTensor(this.gpu, shape);
    const params = [...[output, first, second].flatMap(shapeParams), ...floatBits([low, high]), MAP_OPS.indexOf(op)];
    this.#launch("map", params, [first, second, output], output, allPlanesOf(output));
    return output;
  }

  /** Where no plane is split, the result shares the input's buffer. */
  regroup(input: Tensor, { frames, channels }: Place): Tensor {
    expectShapes(frames * channels === input.frames * input.channels, "a Reshape");
    if (channels % 4 === 0 && input.channels % 4 === 0) return { ...input, frames, channels };
    const output = allocateTensor(this.gpu, { ...input, frames, channels });
    this.#rearrange(input, output, (place) => {
      const index = place.frames * channels + place.channels;
      return { frames: Math.floor(index / input.channels), channels: index % input.channels };
    });
    return output;
  }

  #concat(inputs: Tensor[], axis: Axis): Tensor {
    const [first] = inputs;
    const other = axis === "frames" ? "channels" : "frames";
    expectShapes(
      inputs.every((input) => sameSize(input, first) && input[other] === first[other]),
      "a Concat",
    );
    const output = allocateTensor(this.gpu, { ...first, [axis]: inputs.reduce((sum, input) => sum + input[axis], 0) });
    let start = 0;
    for (const input of inputs) {
      this.#rearrange(input, output, (place) => {
        const own = place[axis] - start;
        return own >= 0 && own < input[axis] ? { ...place, [axis]: own } : undefined;
      });
      start += input[axis];
    }
    return output;
  }

  #pick(input: Tensor, axis: Axis, places: number[]): Tensor {
    expectShapes(places.length > 0 && places.every((place) => place >= 0 && place < input[axis]), "a Slice or Gather");
    const output = allocateTensor(this.gpu, { ...input, [axis]: places.length });
    this.#rearrange(input, output, (place) => ({ ...place, [axis]: places[place[axis]] }));
    return output;
  }

  /** `sourceOf` says where in the input each channel of the output is, if it is there. */
  #rearrange(input: Tensor, output: Tensor, sourceOf: (place: Place) => Place | undefined): void {
    const planes = planesOf(output.channels);
    const moves: number[][] = [];
    for (let plane = 0; plane < allPlanesOf(output); plane++) {
      const lanes = [0, 1, 2, 3].map((lane) => {
        const place = { frames: Math.floor(plane / planes), channels: 4 * (plane % planes) + lane };
        if (place.channels >= output.channels) return ZERO;
        const source = sourceOf(place);
        return source ? 4 * source.frames * planesOf(input.channels) + source.channels : KEEP;
      });
      if (lanes.some((lane) => lane > KEEP)) moves.push([...lanes, plane, 0, 0, 0]);
    }
    using lease = this.gpu.upload([Int32Array.from(moves.flat())]);
    this.#launch("rearrange", shapeParams(output), [input, output, { lease }], output, moves.length);
  }

  #reduce(input: Tensor, [axis, ...others]: (keyof Shape)[], mean: boolean): Tensor {
    const output = this.#pool(axis === "channels" ? "sum_channels" : "pool", input, { [axis]: 1 }, mean);
    if (others.length === 0) return output;
    using _ = output.lease;
    return this.#reduce(output, others, mean);
  }

  #pool(kernel: Kernel, input: Tensor, change: Partial<Shape>, mean = false): Tensor {
    const output = allocateTensor(this.gpu, { ...input, ...change });
    const params = [...shapeParams(input), output.width, output.height, Number(mean)];
    this.#launch(kernel, params, [input, output], output, kernel === "pool" ? allPlanesOf(output) : output.frames);
    return output;
  }

  #sample(kernel: "enlarge" | "warp", inputs: Tensor[], { width, height }: Size): Tensor {
    const output = allocateTensor(this.gpu, { ...inputs[0], width, height });
    this.#launch(kernel, shapeParams(inputs[0]), [...inputs, output], output, allPlanesOf(output));
    return output;
  }

  #fold(kind: "fold" | "unfold", input: Tensor, side: number): Tensor {
    const factor = kind === "fold" ? 1 / side : side;
    const fits = kind === "fold" ? [input.width % side, input.height % side] : [input.channels % side ** 2];
    expectShapes(!fits.some(Boolean), kind === "fold" ? "a SpaceToDepth" : "a DepthToSpace");
    const channels = Math.round(input.channels / factor ** 2);
    const output = allocateTensor(this.gpu, { ...input, ...scaleSize(input, factor), channels });
    const [picture, cells] = kind === "fold" ? [input, output] : [output, input];
    this.#launch(kind, [cells.width, cells.height, side, picture.channels], [picture, cells], output, output.frames);
    return output;
  }

  #haar(picture: Tensor): Tensor[] {
    const small = scaleSize(picture, 1 / HAAR_BLOCK);
    expectShapes(picture.channels === COLOURS && sameSize(scaleSize(small, HAAR_BLOCK), picture), "Haar4");
    const bands = [COLOURS, DETAIL_CHANNELS].map((channels) =>
      allocateTensor(this.gpu, { ...picture, ...small, channels }),
    );
    this.#launch("haar", shapeParams(bands[0]), [picture, ...bands], bands[0], picture.frames);
    return bands;
  }

  #inverseHaar(low: Tensor, high: Tensor): Tensor {
    expectShapes(low.channels === COLOURS && high.channels === DETAIL_CHANNELS && sameSize(low, high), "Haar4");
    const picture = allocateTensor(this.gpu, { ...low, ...scaleSize(low, HAAR_BLOCK) });
    this.#launch("inverse_haar", shapeParams(low), [picture, low, high], low, low.frames);
    return picture;
  }

  #launch(kernel: Kernel, params: number[], bound: Pick<Tensor, "lease">[], threads: Shape, layers: number): void {
    const buffers = bound.map(({ lease }) => lease);
    this.gpu.dispatch(this.pipelines[kernel], params, buffers, threads, layers);
  }
}
