// Finds whether a network's pixels run to 1 or to 255, by how much its result looks like its input.

import type { Sample } from "./form.ts";
import { picture, type Scene, sceneOf, type Tensor } from "./picture.ts";
import { questionError, refusal } from "./refusal.ts";

export const NETWORK_RANGES = ["0-1", "0-255"] as const;

export type NetworkRange = (typeof NETWORK_RANGES)[number];

/** The value of white on each side of the network. */
export interface Whites {
  input: number;
  output: number;
}

const USUAL = { input: 1, output: 1 };
const BYTES = { input: 255, output: 255 };
export const ALL_WHITES: Whites[] = [USUAL, BYTES, { input: 1, output: 255 }, { input: 255, output: 1 }];

/** How far the mean of a result may lie from that of its input. */
const BRIGHTNESS_TOLERANCE = 0.2;
/** Mean errors: of a result that shows the input's picture, and of one that leaves no doubt. */
const ALIKE = 0.05;
const FAITHFUL = 0.02;
/** An error this many times smaller is no chance. */
const CLEARLY = 4;

const meanOf = (values: Float32Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The first frame at this width, by the mean of each block. */
function shrunk(tensor: Tensor, width: number): Float32Array {
  const [, channels, rows, columns] = tensor.dims;
  const side = columns / width;
  const scene = sceneOf(tensor);
  const blocks: Scene = (left, top, channel) => {
    let sum = 0;
    for (let y = top * side; y < (top + 1) * side; y++)
      for (let x = left * side; x < (left + 1) * side; x++) sum += scene(x, y, channel, 0);
    return sum / side ** 2;
  };
  return picture(blocks, 1, channels, { width, height: rows / side }).data;
}

/** On a scale of 0 to 1. Both are NaN or infinite if the result is. */
function errorsOf({ input, result }: Sample, whites: Whites): { error: number; brightening: number } {
  const width = Math.min(input.dims[3], result.dims[3]);
  const before = shrunk(input, width);
  const gaps = shrunk(result, width).map((value, at) => value / whites.output - before[at] / whites.input);
  return { error: meanOf(gaps.map(Math.abs)), brightening: meanOf(gaps) };
}

interface RangeSearch {
  name: string;
  /** Runs the network on a picture with white at this value. */
  sampleAt(white: number): Promise<Sample>;
  answer?: NetworkRange;
  /** Set if a doubt need not be asked about. */
  onDoubt?(doubt: string): void;
}

export async function findWhites({ name, sampleAt, answer, onDoubt }: RangeSearch): Promise<Whites> {
  const first = answer === "0-255" ? BYTES : USUAL;
  const firstSample = await sampleAt(first.input);
  const samples = new Map([[first.input, firstSample]]);
  const { error, brightening } = errorsOf(firstSample, first);
  if (error < FAITHFUL) return first;
  if (!answer) samples.set(BYTES.input, await sampleAt(BYTES.input));
  const tried = ALL_WHITES.flatMap((whites) => {
    const sample = samples.get(whites.input);
    return sample ? [{ whites, ...errorsOf(sample, whites) }] : [];
  });
  if (!tried.some((one) => Number.isFinite(one.error)))
    throw refusal(name, "its result for an ordinary picture holds NaN or infinite values");

  const alike = tried.find((one) => one.error < ALIKE);
  if (answer) return alike?.whites ?? first;
  const isPlausible = Math.abs(brightening) < BRIGHTNESS_TOLERANCE;
  if (!isPlausible && alike) return alike.whites;
  if (isPlausible) {
    // Most networks nearly ignore the scale of their input, so a good result at 255 proves little.
    if (!tried.some((one) => one.error < Math.min(ALIKE, error / CLEARLY))) return USUAL;
    onDoubt?.(`${name} gets pixels from 0 to 1, but it kept a trial picture better with pixels from 0 to 255`);
    if (onDoubt) return USUAL;
  }
  throw questionError({
    text: `Was ${name} trained on pixels from 0 to 1, or from 0 to 255? A trial picture does not show it`,
    option: "networkRange",
    choices: NETWORK_RANGES.map((value) => ({ value, label: `From ${value.replace("-", " to ")}` })),
  });
}
