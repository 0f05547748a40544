// Meets a half's needs in one place: its channels, whole cells, and one group at a time with its neighbours.

import { cut } from "../backend/backend.ts";
import { toGroup } from "../backend/frames.ts";
import { framesOf, type Group } from "../backend/group.ts";
import { roundUp, type Size, sameSize, scaleSize } from "../video/frame.ts";
import {
  type Conditions,
  channelsFor,
  type Device,
  type Direction,
  type Half,
  type HalfInfo,
  type Reduction,
} from "./half.ts";

/** Takes one group of whole cells with its neighbours, and gives a new group of that `size`. */
export type GroupWork = (input: Group, size: Size, conditions: Conditions, device: Device) => Promise<Group>;

/** The sizes that the work goes from and to. Only a whole scale has cells; any other stretches the frame. */
function paddedSizes(direction: Direction, scale: number, cell: number, from: Size, to: Size): [Size, Size] {
  if (!Number.isInteger(scale)) return [scaleSize(from, 1), scaleSize(to, 1)];
  const { width, height } = direction === "down" ? to : from;
  const small = { width: roundUp(width, cell), height: roundUp(height, cell) };
  const large = scaleSize(small, scale);
  return direction === "down" ? [large, small] : [small, large];
}

export function inGroups(direction: Direction, reduction: Reduction, info: HalfInfo, work: GroupWork): Half["run"] {
  const kept = info.group / reduction.temporalFactor;
  const taken = direction === "down" ? info.group : kept;
  const given = direction === "down" ? kept : info.group;
  const around = info.neighbours.before + info.neighbours.after;

  return async (input, wanted, conditions, device) => {
    const { backend } = device;
    const [from, to] = paddedSizes(direction, reduction.scale, info.cell, input, wanted);
    const groups = Math.ceil(wanted.count / given);
    const count = groups * taken + around;
    using held = toGroup(backend, input, channelsFor(info, wanted, conditions));
    using padded = sameSize(held, from) && held.count === count ? undefined : cut(backend, held, from, count);
    const whole = padded ?? held;
    const results: Group[] = [];
    try {
      for (let start = 0; start < groups * taken; start += taken) {
        const end = start + taken + around;
        using part = groups > 1 ? backend.gather(framesOf(whole).slice(start, end)) : undefined;
        const window = conditions.window && {
          ...conditions.window,
          frames: conditions.window.frames.slice(start, end),
        };
        results.push(await work(part ?? whole, to, { ...conditions, window }, device));
      }
      using joined = groups > 1 ? backend.gather(results.flatMap(framesOf)) : undefined;
      return cut(backend, joined ?? results[0], wanted, wanted.count);
    } finally {
      for (const result of results) result[Symbol.dispose]();
    }
  };
}
