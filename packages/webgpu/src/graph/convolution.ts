import {
  biasMatrices,
  type ConvTile,
  convKernel,
  convThreads,
  inOneLine,
  spansOf,
  tileFor,
  tileForTerms,
} from "./kernels/conv.ts";
import type { Assembler, Launch } from "./launch.ts";
import { launchPlain, map } from "./operations.ts";
import { type ConvStep, type Filters, MAP_OPS, type Window, type Windows } from "./steps.ts";
import {
  type Axis,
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
const ONE_TAP: Window = { taps: 1, stride: 1, dilation: 1, before: 0, after: 0 };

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
  sets: Filters[],
  { down, across }: Windows,
  { lanes, input }: Batch,
  outputs: number[],
  planes: number,
) {
  const { span, spans } = spansOf(across);
  const taps = down.taps * across.taps;
  const slots = down.taps * spans * span;
  const slotOf = range(0, taps).map((tap) => Math.floor(tap / across.taps) * spans * span + (tap % across.taps));
  const runs = planeCount(outputs.length) / planes;
  const runLength = 16 * (biasMatrices(planes) + planeCount(input.channels) * slots * planes);
  const packed = new Float32Array(sets.length * runs * runLength);
  for (const [set, { weights, biases }] of sets.entries()) {
    outputs.forEach((output, index) => {
      const start = (set * runs + Math.floor(index / (4 * planes))) * runLength;
      const inRun = index % (4 * planes);
      packed[start + inRun] = biases?.[output] ?? 0;
      lanes.forEach((lane, channel) => {
        for (let tap = 0; tap < taps; tap++) {
          const matrix = biasMatrices(planes) + ((lane >> 2) * slots + slotOf[tap]) * planes + (inRun >> 2);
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

/** The filters of each group. */
function filtersOf({ weights, biases, groups }: ConvStep): Filters[] {
  const part = (values: Float32Array, group: number): Float32Array =>
    values.subarray((group * values.length) / groups, ((group + 1) * values.length) / groups);
  return range(0, groups).map((group) => ({ weights: part(weights, group), biases: biases && part(biases, group) }));
}

/** What layer.wgsl does before and after the sums. */
interface Ends extends Required<Pick<Launch, "numbers" | "codes">> {
  output: Tensor;
  updated: Tensor;
  slopes?: Tensor;
}

/** A launch's tensors, for a part of the output. */
const tensorsOf = ({ output, updated, slopes }: Ends, input: Tensor, axis: Axis, part: number[]): Launch["tensors"] => [
  pick(output, axis, part),
  input,
  pick(updated, axis, part),
  slopes && pick(slopes, axis, part),
];

/** Of a step's own filters or, with `ofTerms`, those of its terms. The frames take turns at the sets of filters. */
function launchSums(
  step: ConvStep,
  batch: Batch,
  ends: Ends,
  tile: ConvTile,
  assembler: Assembler,
  ofTerms = false,
): void {
  const [windows, sets] = ofTerms ? [{ down: ONE_TAP, across: ONE_TAP }, TERMS] : [step.windows, step.groups];
  for (const { outputs, planes } of tilesOver(ends.output.channels, tile)) {
    const runs = planeCount(outputs.length) / planes;
    assembler.launch({
      kernel: convKernel(windows, { ...tile, planes }, ofTerms),
      tensors: tensorsOf(ends, batch.input, "channels", outputs),
      numbers: ends.numbers,
      codes: [...ends.codes, sets * runs],
      threads: convThreads(ends.output, tile),
      layers: batch.input.frames * runs,
      layersFirst: true,
      passes: runs,
      cost: tile.pixels * 4 * planes * batch.input.channels * windows.down.taps * windows.across.taps,
      weights: {
        key: JSON.stringify([step.outputs, outputs[0], batch.lanes, ofTerms]),
        kind: tile.weightsIn,
        pack: () => packWeights((ofTerms ? filtersOfTerms : filtersOf)(step), windows, batch, outputs, planes),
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
    const part = range(first, first + shape.height);
    launchPlain(assembler, "to_terms", [terms, pick(input, "frames", part)], details(terms));
    launchSums(step, { ...batch, input: terms }, plain, tileForTerms(tile), assembler, true);
    launchPlain(assembler, "from_terms", tensorsOf(ends, sums, "frames", part), details(sums));
  }
}

const lengthAfter = (length: number, { taps, stride, dilation, before, after }: Window): number =>
  Math.floor((before + length + after - dilation * (taps - 1) - 1) / stride) + 1;

export function convolve(
  step: ConvStep,
  { features, other, slopes }: { features: Tensor; other?: Tensor; slopes?: Tensor },
  deviceTile: ConvTile,
  assembler: Assembler,
): Tensor {
  const { activation, combine, groups, windows } = step;
  const tile = tileFor(windows, deviceTile);
  const width = lengthAfter(features.width, windows.across);
  const height = lengthAfter(features.height, windows.down);
  expectShapes(features.channels === step.inputChannels && width > 0 && height > 0, "a Conv");
  const output = assembler.allocate({ width, height, frames: features.frames, channels: step.outputChannels });
  const result = regroup(output, step.regrouped ?? output);
  // A result that is itself broadcast takes a launch of its own.
  const fuses = other && combine && sameShape(broadcastShape(other, result, combine.op), result);
  const updated = fuses ? regroup(broadcast(other, result), output) : output;
  const [slope = 0, upperEnd = 0] = activation?.numbers ?? [];

  // Each group is a frame with filters of its own, so all must lie in the same lanes.
  const byGroup = (tensor: Tensor): Tensor =>
    regroup(tensor, { frames: tensor.frames * groups, channels: tensor.channels / groups });
  const isScattered = groups > 1 && batchesOf(byGroup(features)).length > 1;
  for (const batch of batchesOf(byGroup(isScattered ? map(assembler, "Identity", [features]) : features))) {
    const own = (tensor: Tensor): Tensor => pick(byGroup(tensor), "frames", batch.frames);
    const ends = {
      output: own(output),
      updated: own(updated),
      slopes: slopes && own(broadcast(slopes, output)),
      numbers: [slope, upperEnd, combine?.numbers[2] ?? 0, Number(step.repeatEdges)],
      codes: [MAP_OPS.indexOf(activation?.op ?? "Identity"), fuses ? MAP_OPS.indexOf(combine.op) : IDENTITY],
    };
    const launch = tile.winograd && suitsWinograd(step, batch.input) ? launchWinograd : launchSums;
    launch(step, batch, ends, tile, assembler);
  }
  return other && combine && !fuses ? map(assembler, combine.op, [other, result], combine.numbers) : result;
}
