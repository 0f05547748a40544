import frames from "../../kernels/frames.wgsl?raw";
import degrade from "./degrade.wgsl?raw";
import gather from "./gather.wgsl?raw";
import haar from "./haar.wgsl?raw";
import io from "./io.wgsl?raw";
import layer from "./layer.wgsl?raw";
import map from "./map.wgsl?raw";
import normalise from "./normalise.wgsl?raw";
import pointwise from "./pointwise.wgsl?raw";
import pool from "./pool.wgsl?raw";
import resize from "./resize.wgsl?raw";
import tensor from "./tensor.wgsl?raw";
import warp from "./warp.wgsl?raw";
import winograd from "./winograd.wgsl?raw";

export const CONV_ENDS = pointwise + layer;

const SOURCES = {
  from_frames: io,
  to_frames: io,
  map: pointwise + map,
  gather,
  haar,
  inverse_haar: haar,
  pool,
  sum_channels: pool,
  softmax: pool,
  column_variance: normalise,
  normalise,
  resize,
  warp,
  degrade,
  undegrade: degrade,
  to_terms: CONV_ENDS + winograd,
  from_terms: CONV_ENDS + winograd,
};

export type PlainKernel = keyof typeof SOURCES;

export interface Kernel {
  name: string;
  code: string;
}

export function kernelOf(name: string, source: string, directives = ""): Kernel {
  return { name, code: directives + frames + tensor + source };
}

export function codeOf({ code }: Kernel, half = false): string {
  return half ? `enable f16; ${code} alias Stored = vec4h;` : `${code} alias Stored = vec4f;`;
}

export const plainKernel = (name: PlainKernel): Kernel => kernelOf(name, SOURCES[name]);
