import { biasMatrices, type ConvTile, convKernel, convThreads, inOneLine } from "./kernels/conv.ts";
import type { Assembler, Launch } from "./launch.ts";
import { launchPlain, map } from "./operations.ts";
import { type ConvStep, type Filters, MAP_OPS } from "./steps.ts";
import {
  broadcast,
  broadcastShape,
  expectShapes,
  pick,
  planeCount,
  range,
  regroup,
  sameShape,
  type Tensor,
} from "./tensors.ts";
import { filtersOfTerms, framesAtOnce, patchesOf, suitsWinograd, TERMS } from "./winograd.ts";

const IDENTITY = MAP_OPS.indexOf("Identity");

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
function packWeights(sets: Filters[], { lanes, input }: Batch, outputs: number[], planes: number) {
  const taps = sets[0].kernel ** 2;
  const runs = planeCount(outputs.length) / planes;
  const runLength = 16 * (biasMatrices(planes) + planeCount(input.channels) * taps * planes);
  const packed = new Float32Array(sets.length * runs * runLength);
  for (const [set, { weights, biases }] of sets.entries()) {
    outputs.forEach((output, index) => {
      const start = (set * runs + Math.floor(index / (4 * planes))) * runLength;
      const inRun = index % (4 * planes);
      packed[start + inRun] = biases?.[output] ?? 0;
      lanes.forEach((lane, channel) => {
        for (let tap = 0; tap < taps; tap++) {
          const matrix = biasMatrices(planes) + ((lane >> 2) * taps + tap) * planes + (inRun >> 2);
          // A channel may be an input twice.
          packed[start + 16 * matrix + 4 * (lane & 3) + (inRun & 3)] +=
            weights[(output * lanes.length + channel) * taps + tap];
        }
      });
    });
  }
  return packed;
}

/** The output channels in as few runs as the tile allows, of even width, and then the rest in a narrower one. */
function tilesOver(channels: number, tile: ConvTile): { outputs: number[]; planes: number }[] {
  const all = planeCount(channels);
  const planes = Math.ceil(all / Math.ceil(all / tile.planes));
  const left = all % planes;
  const split = Math.min(channels, 4 * (all - left));
  return [
    { outputs: range(0, split), planes },
    { outputs: range(split, channels), planes: left },
  ].filter(({ outputs }) => outputs.length > 0);
}

/** What layer.wgsl does before and after the sums. */
interface Ends extends Required<Pick<Launch, "numbers" | "codes">> {
  output: Tensor;
  updated: Tensor;
}

/** Of a step's own filters or, with `ofTerms`, those of its terms. */
function launchSums(
  step: ConvStep,
  batch: Batch,
  ends: Ends,
  tile: ConvTile,
  assembler: Assembler,
  ofTerms = false,
): void {
  const [kernel, sets] = ofTerms ? [1, TERMS] : [step.kernel, 1];
  for (const { outputs, planes } of tilesOver(step.outputChannels, tile)) {
    const runs = planeCount(outputs.length) / planes;
    assembler.launch({
      kernel: convKernel(kernel, { ...tile, planes }, ofTerms),
      tensors: [pick(ends.output, "channels", outputs), batch.input, pick(ends.updated, "channels", outputs)],
      numbers: ends.numbers,
      codes: [...ends.codes, sets * runs],
      threads: convThreads(ends.output, tile),
      layers: batch.input.frames * runs,
      layersFirst: true,
      passes: runs,
      cost: tile.pixels * 4 * planes * batch.input.channels * kernel ** 2,
      weights: {
        key: JSON.stringify([step.outputs, outputs[0], batch.lanes, ofTerms]),
        kind: tile.weightsIn,
        pack: () => packWeights(ofTerms ? filtersOfTerms(step) : [step], batch, outputs, planes),
      },
    });
  }
}

function launchWinograd(step: ConvStep, batch: Batch, ends: Ends, tile: ConvTile, assembler: Assembler): void {
  const { input } = batch;
  const shape = { width: patchesOf(input), height: framesAtOnce(input), frames: TERMS };
  const [terms, sums] = [input, ends.output].map(({ channels }) => assembler.allocate({ ...shape, channels }));
  const plain = { output: sums, updated: sums, numbers: [], codes: [IDENTITY, IDENTITY] };
  const details = ({ channels }: Tensor) => ({
    numbers: ends.numbers,
    codes: ends.codes,
    threads: inOneLine(shape.width),
    reads: 2 * TERMS,
    layers: shape.height * planeCount(channels),
    layersFirst: true,
  });
  for (const first of range(0, input.frames, shape.height)) {
    const part = (tensor: Tensor): Tensor => pick(tensor, "frames", range(first, first + shape.height));
    launchPlain(assembler, "to_terms", [terms, part(input)], details(terms));
    launchSums(step, { ...batch, input: terms }, plain, tile, assembler, true);
    launchPlain(assembler, "from_terms", [part(ends.output), sums, part(ends.updated)], details(sums));
  }
}

export function convolve(step: ConvStep, [features, other]: Tensor[], tile: ConvTile, assembler: Assembler): Tensor {
  const { activation, combine = "Identity" } = step;
  expectShapes(features.channels === step.inputChannels, "a Conv");
  const output = assembler.allocate({ ...features, channels: step.outputChannels });
  const result = regroup(output, step.regrouped ?? output);
  // A result that is itself broadcast takes a launch of its own.
  const fuses = other !== undefined && sameShape(broadcastShape(other, result, combine), result);
  const updated = fuses ? regroup(broadcast(other, result), output) : output;

  for (const batch of batchesOf(features)) {
    const ends = {
      output: pick(output, "frames", batch.frames),
      updated: pick(updated, "frames", batch.frames),
      numbers: [activation?.slope ?? 0, Number(step.repeatEdges)],
      codes: [MAP_OPS.indexOf(activation?.op ?? "Identity"), fuses ? MAP_OPS.indexOf(combine) : IDENTITY],
    };
    const launch = tile.winograd && suitsWinograd(step, batch.input) ? launchWinograd : launchSums;
    launch(step, batch, ends, tile, assembler);
  }
  return other && !fuses ? map(assembler, combine, [other, result]) : result;
}
