import conv from "./conv.wgsl?raw";
import copy from "./copy.wgsl?raw";
import enlarge from "./enlarge.wgsl?raw";
import errors from "./errors.wgsl?raw";
import fill from "./fill.wgsl?raw";
import fold from "./fold.wgsl?raw";
import frames from "./frames.wgsl?raw";
import haar from "./haar.wgsl?raw";
import map from "./map.wgsl?raw";
import pool from "./pool.wgsl?raw";
import rearrange from "./rearrange.wgsl?raw";
import resample from "./resample.wgsl?raw";
import ssim from "./ssim.wgsl?raw";
import tensor from "./tensor.wgsl?raw";
import warp from "./warp.wgsl?raw";
import yuv from "./yuv.wgsl?raw";

const SOURCES = {
  conv,
  copy,
  haar,
  inverse_haar: haar,
  errors,
  ssim,
  halve: ssim,
  fill,
  fold,
  unfold: fold,
  map,
  rearrange,
  pool,
  sum_channels: pool,
  softmax: pool,
  enlarge,
  warp,
  resample,
  from_frames: tensor,
  to_frames: tensor,
  from_yuv: yuv,
  to_yuv: yuv,
};

export type EntryPoint = keyof typeof SOURCES;

/** Every kernel's workgroup is a square of this many threads a side. */
export const WORKGROUP_SIDE = 8;

export function sourceOf(entryPoint: EntryPoint): string {
  return frames + SOURCES[entryPoint];
}
