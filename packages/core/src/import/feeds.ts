// The ways to feed a network that its graph leaves open, from the best to the worst.

import { MAX_CONTEXT, MAX_GROUP } from "../model/manifest.ts";
import type { Graph } from "../model/onnx.ts";
import type { Size } from "../video/frame.ts";
import type { Shape } from "./graph-edits.ts";
import { refusal } from "./refusal.ts";

export interface Layout {
  /** 1 for luma alone. */
  channels: number;
  channelsLast: boolean;
}

export interface Feed {
  input: Layout & { name: string };
  /** The names of the graph's. */
  outputs: string[];
  /** How many go in at once. */
  frames: number;
  /** Set if it takes this size only. */
  tile?: Size;
  /** Set if it gets other shapes than its graph states: what that is. */
  stated?: Partial<Size> & { frames: number };
}

const LAYOUTS: Layout[] = [3, 1].flatMap((channels) =>
  [false, true].map((channelsLast) => ({ channels, channelsLast })),
);
const MAX_FRAMES = MAX_GROUP + 2 * MAX_CONTEXT;
const MAX_TILE_PIXELS = 3840 * 2160;
/** A tile's side where the graph fixes only the other one. */
const FREE_SIDE = 192;
/** An axis this short holds channels. */
const MAX_CHANNELS = 4;

export const freeShapeOf = ({ frames, input: { channels, channelsLast } }: Feed): Shape =>
  channelsLast ? [frames, "height", "width", channels] : [frames, channels, "height", "width"];

export const fixedPixelsOf = ({ frames, tile }: Feed): number => (tile ? frames * tile.width * tile.height : 0);

/** For each layout that the graph allows. */
export function feedsFor({ inputs, outputs, shapes }: Graph, name: string): Feed[][] {
  if (inputs.length !== 1)
    throw refusal(name, `it has ${inputs.length} inputs, and must take the frames alone: ${inputs.join(", ")}`);
  // Some exporters write 0 or -1 for any length.
  const shape = (shapes.get(inputs[0]) ?? []).map((length = 0) =>
    length > 0 && length < 2 ** 53 ? length : undefined,
  );
  const written = shape.map((length) => length ?? "any").join("×");
  const [frames = 1] = shape;
  const axesIn = ({ channelsLast }: Layout) => {
    const [channels, height, width] = (channelsLast ? [3, 1, 2] : [1, 2, 3]).map((axis) => shape[axis]);
    return { channels, height, width };
  };
  const declared = LAYOUTS.find((layout) => axesIn(layout).channels === layout.channels);
  const open = LAYOUTS.filter((layout) => {
    const { channels, height = FREE_SIDE, width = FREE_SIDE } = axesIn(layout);
    return !channels && Math.min(height, width) > MAX_CHANNELS;
  });
  const layouts = declared ? [declared] : open;
  if (![0, 4].includes(shape.length) || layouts.length === 0)
    throw refusal(name, `it takes a tensor of ${written}, which is not frames of RGB or of luma`);
  if (frames > MAX_FRAMES)
    throw refusal(name, `it takes a fixed batch of ${frames} frames, and the most is ${MAX_FRAMES}: export it with 1`);

  return layouts.map((layout) => {
    const asStated = { input: { ...layout, name: inputs[0] }, outputs, frames };
    const { height, width } = axesIn(layout);
    const stated = { frames, height, width };
    const singly = { ...asStated, frames: 1, stated };
    if (!height && !width) return frames > MAX_GROUP ? [singly, asStated] : [asStated];
    const tiled = { ...asStated, tile: { width: width ?? FREE_SIDE, height: height ?? FREE_SIDE } };
    if (fixedPixelsOf(tiled) / frames > MAX_TILE_PIXELS)
      throw refusal(name, `it takes only ${written}, and a fixed size may have at most 3840×2160 pixels`);
    return frames > 1 ? [singly, { ...asStated, stated }, tiled] : [singly, tiled];
  });
}
