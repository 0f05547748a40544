// An export at a fixed size may have that size in its constants. These checks show whether it runs rightly at others.

import { roundUp, scaleSize } from "../video/frame.ts";
import type { Feed } from "./feeds.ts";
import { distance, type Scene, STILL, sceneOf } from "./picture.ts";
import { type Baseline, ROUNDING, type Run } from "./reach.ts";

const ONE_LEVEL = 1 / 255;

/** Past the stated size, a constant would crop the result, which `run` refuses. */
export async function runBeyond(
  { run, size }: Baseline,
  stated: NonNullable<Feed["stated"]>,
  multiple: number,
): Promise<void> {
  const thin = size.height;
  if (stated.width && stated.width >= size.width)
    await run(STILL, { width: roundUp(stated.width + 1, multiple), height: thin });
  if (stated.height) await run(STILL, { width: thin, height: roundUp(Math.max(stated.height + 1, thin), multiple) });
}

/** For a network that sees the whole frame: a picture beside its mirror image must come out as it does alone. */
export async function ignoresArea({ run, size, factor, result }: Baseline): Promise<boolean> {
  const mirrored: Scene = (x, ...rest) => STILL(Math.min(x, 2 * size.width - 1 - x), ...rest);
  const twice = await run(mirrored, { ...size, width: 2 * size.width });
  const corner = scaleSize({ ...size, width: size.width / 4 }, factor);
  return distance(sceneOf(twice), sceneOf(result), { ...corner, width: Math.ceil(corner.width) }) < ONE_LEVEL;
}

/** Whether the first and the last of several frames come out of `runAll` as each does alone. */
export async function takesFramesSingly(
  runAll: Run,
  { run, size, factor }: Baseline,
  frames: number,
): Promise<boolean> {
  const moving: Scene = (x, y, channel, frame) => STILL(x + 5 * frame, y, channel, frame) / (1 + frame / frames);
  const all = sceneOf(await runAll(moving, size));
  for (const frame of [0, frames - 1]) {
    const only =
      (scene: Scene): Scene =>
      (x, y, channel) =>
        scene(x, y, channel, frame);
    const alone = sceneOf(await run(only(moving), size));
    if (!(distance(alone, only(all), scaleSize(size, factor)) < ROUNDING)) return false;
  }
  return true;
}
