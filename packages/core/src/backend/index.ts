import "../support/dispose.ts";

export { type Backend, cut, downloadAtOtherDepth, groupAtDepth, TILE_PIXELS } from "./backend.ts";
export { type BackendProvider, chooseBackend } from "./choose-backend.ts";
export { CpuBackend } from "./cpu-backend.ts";
export { drain, type Frames, groupOf, StoredFrames } from "./frames.ts";
export {
  type Channels,
  exactFormatOf,
  type FrameIn,
  framesOf,
  type Group,
  type GroupShape,
  needsRgb,
  type PixelFormat,
  pixelFormatFor,
  rgbAt,
  transformsBetween,
} from "./group.ts";
export { matchInputs, type Network, type SideInput } from "./network.ts";
export { recovering } from "./recovery.ts";
export type { GraphRuntime, LoadedGraph, Pictures, Tensors } from "./runtime.ts";
