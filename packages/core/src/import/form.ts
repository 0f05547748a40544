// Finds by trial runs which sizes a network takes, and what it makes of them.

import { MAX_SCALE } from "../model/manifest.ts";
import type { Size } from "../video/frame.ts";
import type { Feed } from "./feeds.ts";
import { picture, type Scene, STILL, type Tensor, transposed } from "./picture.ts";
import { firstFitting, Misfit, refusal } from "./refusal.ts";
import type { Trial } from "./trial.ts";

const MULTIPLES = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64];
/** A small picture is quick, but too small for some networks. */
const SIDES = [24, 64];

export interface Form extends Pick<Feed, "input" | "tile"> {
  output: { name: string; isFirst: boolean; channelsLast: boolean };
  /** Whether it gets other shapes than its graph states. */
  isFreed: boolean;
  /** The output's side for each pixel of the input's. */
  factor: number;
  frames: { taken: number; given: number };
  /** The input's sides must be multiples of this. */
  multiple: number;
  /** One that it takes. */
  size: Size;
}

/** An input and its result, both as frames×channels×height×width. */
export interface Sample {
  input: Tensor;
  result: Tensor;
}

/** For each multiple, sides that no larger one divides. */
const SIZES = MULTIPLES.flatMap((multiple) =>
  SIDES.map((near) => {
    const height = multiple * (Math.floor(near / multiple) | 1);
    return { multiple, size: { height, width: height + 2 * multiple } };
  }),
);

/** Of several outputs, the first that has the input's channels is the picture. */
export async function sampleOf(
  trial: Trial,
  feed: Feed,
  scene: Scene,
  size: Size,
  name: string,
): Promise<Sample & Pick<Form, "output">> {
  const { channels, channelsLast: isLast } = feed.input;
  const input = picture(scene, feed.frames, channels, size);
  const results = await trial.run(isLast ? transposed(input, [0, 2, 3, 1]) : input);
  for (const [index, output] of feed.outputs.entries()) {
    const made = results[output];
    const channelsLast = [isLast, !isLast].find((last) => made.dims?.[last ? 3 : 1] === channels);
    if (channelsLast === undefined || made.dims.length !== 4 || !(made.data instanceof Float32Array)) continue;
    const result = channelsLast ? transposed(made, [0, 3, 1, 2]) : made;
    return { input, result, output: { name: output, isFirst: index === 0, channelsLast } };
  }
  const shape = results[feed.outputs[0]].dims.join("×");
  throw new Misfit(name, `it gives a tensor of ${shape}, which is not ${channels === 1 ? "luma" : "RGB"} in floats`);
}

export function findForm(trial: Trial, feed: Feed, name: string): Promise<{ form: Form; sample: Sample }> {
  const { input, tile } = feed;
  return firstFitting(tile ? [{ multiple: 1, size: tile }] : SIZES, async ({ multiple, size }) => {
    const { output, ...sample } = await sampleOf(trial, feed, STILL, size, name);
    const [given, , height, width] = sample.result.dims;
    const factor = width / size.width;
    const scale = Math.max(factor, size.width / width);
    if (!Number.isInteger(scale) || height * size.width !== width * size.height || given === 0)
      throw new Misfit(
        name,
        `from ${size.width}×${size.height} pixels it makes ${width}×${height}, which is not a whole scale`,
      );
    if (scale > MAX_SCALE) throw refusal(name, `it scales by ${scale}, and the most is ${MAX_SCALE}`);
    const frames = { taken: feed.frames, given };
    if (input.channels === 1 && (factor < 1 || given !== frames.taken))
      throw new Misfit(name, "a network that takes luma alone must enlarge or restore each frame that it takes");
    return { form: { input, output, tile, isFreed: !!feed.stated, factor, frames, multiple, size }, sample };
  });
}
