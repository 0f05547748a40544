import { CpuBackend, type GraphRuntime, type Pictures, type SideInput } from "@rescale/core/backend";
import { framesPerGroup, type Model } from "@rescale/core/model";
import { windowToRestore } from "@rescale/core/pipeline";
import { type Bytes, rgbaFormat, roundUp, type Size, scaleSize } from "@rescale/core/video";

/** One run of one graph. */
export interface Call {
  onnx: Bytes;
  allowsHalf?: boolean;
  input: Pictures;
  sideInputs: SideInput[];
}

/** All that a model's networks do for one group of frames, down and up. */
export interface Workload {
  calls: Call[];
  /** That of the source, in the model's whole cells. */
  size: Size;
  frames: number;
  flops: number;
}

const QP = 27;

/** A moving pattern. What the frames show does not change the work. */
function framesOf({ width, height }: Size, count: number): Bytes[] {
  return Array.from({ length: count }, (_, frame) =>
    Uint8Array.from({ length: 4 * width * height }, (_, index) => {
      const x = ((index >> 2) % width) + frame;
      const y = Math.floor(index / 4 / width);
      return 128 + 100 * Math.sin(x / 3 + (index % 4)) * Math.cos(y / 5);
    }),
  );
}

/** Runs the model once and writes down what its graphs were given, so that every backend gets just that. */
export async function recordWorkload(
  model: Model,
  wanted: Size,
  runtime: GraphRuntime,
  signal: AbortSignal,
): Promise<Workload> {
  const { scale, temporalFactor, shrinker, restorer } = model.info;
  const { cell } = restorer;
  const frames = framesPerGroup(model.info);
  const size = {
    width: roundUp(wanted.width, cell * scale),
    height: roundUp(wanted.height, cell * scale),
  };
  const calls: Call[] = [];
  const backend = new CpuBackend({
    ...runtime,
    async load(onnx, allowsHalf) {
      const graph = await runtime.load(onnx);
      return {
        ...graph,
        run(input, signal, sideInputs = []) {
          calls.push({ onnx, allowsHalf, input, sideInputs });
          return graph.run(input, signal, sideInputs);
        },
      };
    },
  });
  const smallFrames = windowToRestore({ start: 0, count: frames }, model.info).count;
  // As in the middle of a clip, only one frame of the window is new.
  const conditions = { qp: QP, window: { frames: Array<number>(smallFrames).fill(0) } };
  const small = scaleSize(size, 1 / scale);
  const device = { backend, signal };
  const source = backend.upload(framesOf(size, frames + shrinker.neighbours.after), rgbaFormat(size));
  await model.shrinker.run(source, { ...small, count: frames / temporalFactor }, conditions, device);
  const window = backend.upload(framesOf(small, smallFrames), rgbaFormat(small));
  await model.restorer.run(window, { ...size, count: frames }, conditions, device);
  return {
    calls,
    size,
    frames,
    flops: 2 * (shrinker.macsPerPixel + restorer.macsPerPixel) * size.width * size.height * frames,
  };
}
