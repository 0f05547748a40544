import { type ConvTile, convKernel, convThreads } from "./kernels/conv.ts";
import type { Assembler } from "./launch.ts";
import { map } from "./operations.ts";
import { type ConvStep, MAP_OPS } from "./steps.ts";
import {
  broadcast,
  broadcastShape,
  expectShapes,
  pick,
  planesOf,
  range,
  regroup,
  sameShape,
  type Tensor,
} from "./tensors.ts";

/** Frames whose channels lie in the same lanes, so that one packing of the weights serves them all. */
interface Batch {
  frames: number[];
  /** For each input channel, its place among the planes that the kernel reads. */
  lanes: number[];
  /** Those planes, whole. */
  input: Tensor;
}

/** The kernel reads every plane that holds an input channel, and the weights are put where the channels are. */
function batchesOf(features: Tensor): Batch[] {
  const batches = new Map<string, Batch>();
  for (const frame of range(0, features.frames)) {
    const { places } = pick(features, "frames", [frame]);
    const starts = [...new Set(places.map((place) => place - (place % 4)))];
    const lanes = places.map((place) => 4 * starts.indexOf(place - (place % 4)) + (place % 4));
    const empty = { ...features, frames: 0, channels: 4 * starts.length, places: [] };
    const batch: Batch = batches.get(lanes.join()) ?? { frames: [], lanes, input: empty };
    batch.frames.push(frame);
    batch.input.frames++;
    batch.input.places.push(...starts.flatMap((start) => range(start, start + 4)));
    batches.set(lanes.join(), batch);
  }
  return [...batches.values()];
}

/** From ONNX's `[output][input][row][column]` to the order in which the kernel walks them. */
function packWeights(
  { weights, biases, kernel }: ConvStep,
  { lanes, input }: Batch,
  outputs: number[],
  planes: number,
) {
  const taps = kernel * kernel;
  const runLength = 16 * (1 + planesOf(input.channels) * taps * planes);
  const packed = new Float32Array((planesOf(outputs.length) / planes) * runLength);
  outputs.forEach((output, index) => {
    const [start, inRun] = [Math.floor(index / (4 * planes)) * runLength, index % (4 * planes)];
    packed[start + inRun] = biases?.[output] ?? 0;
    lanes.forEach((lane, channel) => {
      for (let tap = 0; tap < taps; tap++) {
        const matrix = 1 + ((lane >> 2) * taps + tap) * planes + (inRun >> 2);
        // A channel may be an input twice.
        packed[start + 16 * matrix + 4 * (lane & 3) + (inRun & 3)] +=
          weights[(output * lanes.length + channel) * taps + tap];
      }
    });
  });
  return packed;
}

/** The output channels that fill whole tiles, and then the rest, in a narrower tile. */
function tilesOver(channels: number, tile: ConvTile): { outputs: number[]; planes: number }[] {
  const left = planesOf(channels) % tile.planes;
  const split = Math.min(channels, 4 * (planesOf(channels) - left));
  return [
    { outputs: range(0, split), planes: tile.planes },
    { outputs: range(split, channels), planes: left },
  ].filter(({ outputs }) => outputs.length > 0);
}

export function convolve(step: ConvStep, [features, other]: Tensor[], tile: ConvTile, assembler: Assembler): Tensor {
  const { kernel, activation, combine = "Identity" } = step;
  expectShapes(features.channels === step.inputChannels, "a Conv");
  const output = assembler.allocate({ ...features, channels: step.outputChannels });
  const result = regroup(output, step.regrouped ?? output);
  // A result that is itself broadcast takes a launch of its own.
  const fuses = other !== undefined && sameShape(broadcastShape(other, result, combine), result);
  const updated = fuses ? regroup(broadcast(other, result), output) : output;

  for (const batch of batchesOf(features)) {
    for (const { outputs, planes } of tilesOver(step.outputChannels, tile)) {
      const part = (tensor: Tensor): Tensor => pick(pick(tensor, "frames", batch.frames), "channels", outputs);
      assembler.launch({
        kernel: convKernel(kernel, { ...tile, planes }),
        tensors: [part(output), batch.input, part(updated)],
        numbers: [activation?.slope ?? 0, Number(step.repeatEdges)],
        codes: [MAP_OPS.indexOf(activation?.op ?? "Identity"), fuses ? MAP_OPS.indexOf(combine) : 0],
        threads: convThreads(output, tile),
        layers: (batch.frames.length * planesOf(outputs.length)) / planes,
        cost: tile.pixels * 4 * planes * batch.input.channels * kernel ** 2,
        weights: {
          key: JSON.stringify([step.outputs, outputs[0], batch.lanes]),
          kind: tile.weightsIn,
          pack: () => packWeights(step, batch, outputs, planes),
        },
      });
    }
  }
  return other && !fuses ? map(assembler, combine, [other, result]) : result;
}
