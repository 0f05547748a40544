import adm from "./adm.wgsl?raw";
import copy from "./copy.wgsl?raw";
import errors from "./errors.wgsl?raw";
import frames from "./frames.wgsl?raw";
import peak from "./peak.wgsl?raw";
import resample from "./resample.wgsl?raw";
import ssim from "./ssim.wgsl?raw";
import vif from "./vif.wgsl?raw";
import yuv from "./yuv.wgsl?raw";

const SOURCES = {
  copy,
  errors,
  ssim,
  halve: ssim,
  peak,
  resample,
  from_yuv: yuv,
  to_yuv: yuv,
  transform: yuv,
  luma_pairs: vif,
  blur_and_halve: vif,
  information_sums: vif,
  decouple: adm,
  detail_sums: adm,
};

export type EntryPoint = keyof typeof SOURCES;

/** Every kernel's workgroup is a square of this many threads a side. */
export const WORKGROUP_SIDE = 8;

export function sourceOf(entryPoint: EntryPoint): string {
  return frames + SOURCES[entryPoint];
}
