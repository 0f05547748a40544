import { Simd } from "@rescale/simd";
import type { Plane } from "../score.ts";
import { admScales, GAIN_LIMITS, type VmafSums, vifScales } from "./scales.ts";

/** Motion is blurred as this scale of VIF is. */
const MOTION_SCALE = 2;

/** The planes as floats, with room for the kernels' rows. */
function load(planes: Plane[]): { simd: Simd; floats: number[]; room: number } {
  const simd = new Simd(planes[0].depth);
  const floats = planes.map(({ data, width, height }) => {
    const bytes = simd.put(data);
    const target = simd.reserve(4 * width * height);
    simd.run.centredFloats(bytes, width * height, target);
    return target;
  });
  return { simd, floats, room: simd.reserve(24 * (planes[0].width + 32)) };
}

export function vmafSums(reference: Plane, distorted: Plane): VmafSums {
  const { simd, floats, room } = load([reference, distorted]);
  const sums = simd.reserve(48);
  const stale = simd.reserve(16);

  let planes = floats;
  const vif = vifScales(reference).map(({ width, height, window }, scale, scales) => {
    const filter = [simd.put(window), window.length - 1, room];
    const larger = scales[scale - 1];
    planes = planes.map((plane) => {
      if (!larger) return plane;
      const half = simd.reserve(4 * width * height);
      simd.run.blurAndHalve(plane, larger.width, larger.height, ...filter, half);
      return half;
    });
    simd.run.informationSums(...planes, width, height, ...filter, sums);
    const [kept, keptWithoutGain, all] = simd.doubles(sums, 3);
    return { kept: [kept, keptWithoutGain], all };
  });

  let levels = floats;
  const adm = admScales(reference).map(({ width, height, left, top, weights, staleColumn = -1 }, scale, scales) => {
    const larger = scales[scale - 1] ?? reference;
    const plane = 4 * (width * height + 16);
    const sensitivity = simd.put(weights);
    const approximations = levels;
    levels = approximations.map(() => simd.reserve(4 * plane));
    simd.run.wavelet(...approximations, larger.width, larger.height, room, stale, staleColumn, ...levels, plane);
    const parts = simd.reserve(4 * plane);
    const byLimit = GAIN_LIMITS.map((limit) => {
      simd.run.decouple(...levels, width * height, plane, sensitivity, limit, parts);
      simd.run.detailSums(levels[0], parts, width, height, plane, left, top, sensitivity, room, sums);
      return [...simd.doubles(sums, 6)];
    });
    return { restored: byLimit.map((own) => own.slice(0, 3)), original: byLimit[0].slice(3) };
  });
  return { vif, adm };
}

/** VMAF's motion between two frames of the reference: the mean absolute difference of their blurred lumas. */
export function motionBetween(earlier: Plane, later: Plane): number {
  const { simd, floats, room } = load([earlier, later]);
  const { width, height } = later;
  const { window } = vifScales(later)[MOTION_SCALE];
  return (
    simd.run.blurredDistance(...floats, width, height, simd.put(window), window.length - 1, room) / (width * height)
  );
}
