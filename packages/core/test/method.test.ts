// Any shrinker goes with any restorer of the same reduction, and the pipeline needs to know nothing else of them.

import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { largestDifference, makeClip, scratchFolder } from "../../../testing/media.ts";
import { contextOf, HEVC, mimoVrn, modelNamed, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../src/media/encoding.ts";
import { filterModel } from "../src/model/filters.ts";
import { pair } from "../src/model/model.ts";
import { forWholeClip } from "../src/model/weight-change.ts";
import { SmallVideo, writeSmallVideo } from "../src/pipeline/index.ts";

const FRAMES = 10;
const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const context = contextOf(await startCpuBackend(), media);
const clip = await media.open(makeClip(join(scratch, "clip.mkv"), { width: 70, height: 38, frames: FRAMES }), "clip");
const lanczos = filterModel("lanczos", 4);

const exported = async (model, encoding) =>
  media.open(await writeSmallVideo(clip, { ...model, encoding }, context), "small");

async function restored(file, model, restorer?) {
  await using small = new SmallVideo(file, model);
  const frames = [];
  for (const span of small.spans) frames.push(...(await small.frames(span, small.enlargedFormat, context, restorer)));
  expect(frames).toHaveLength(FRAMES);
  return frames;
}

test("a network that only shrinks gives its own small video, which a filter enlarges", async () => {
  const shrinkerOnly = pair(mimoVrn.info, mimoVrn.shrinker, lanczos.restorer);
  const frames = await restored(await exported(shrinkerOnly, LOSSLESS), shrinkerOnly);
  const wholeModels = await exported(mimoVrn, LOSSLESS);
  expect(largestDifference(frames, await restored(wholeModels, mimoVrn, lanczos))).toBe(0);
  expect(largestDifference(frames, await restored(await exported(lanczos, LOSSLESS), lanczos))).toBeGreaterThan(0);
});

test("a network that only restores takes a filter's small video in its own groups", async () => {
  const restorerOnly = pair(mimoVrn.info, lanczos.shrinker, mimoVrn.restorer);
  const file = await exported(restorerOnly, LOSSLESS);
  const plainly = await restored(await exported(lanczos, LOSSLESS), lanczos);
  expect(largestDifference(await restored(file, restorerOnly, lanczos), plainly)).toBe(0);
  const frames = await restored(file, restorerOnly);
  expect(largestDifference(frames, await restored(file, mimoVrn))).toBe(0);
  expect(largestDifference(frames, plainly)).toBeGreaterThan(0);
});

test("a restorer can change its weights from scene to scene", async () => {
  const CUT = 4;
  const live = await modelNamed("live-x2");
  const { adaptable } = live.restorer;
  const [none, some] = [0, 1].map((level) => ({ levels: new Int8Array(adaptable.weights).fill(level), step: 1 / 256 }));
  using changed = adaptable.adapted(forWholeClip(some));
  using byScene = adaptable.adapted({
    sets: [some, none],
    stretches: [
      { start: 0, set: 1 },
      { start: CUT, set: 0 },
    ],
  });
  const file = await exported(live, HEVC);
  const generic = await restored(file, live);
  const adapted = await restored(file, { ...live, restorer: changed });
  expect(largestDifference(generic, adapted)).toBeGreaterThan(0);
  const frames = await restored(file, { ...live, restorer: byScene });
  expect(largestDifference(frames, [...generic.slice(0, CUT), ...adapted.slice(CUT)])).toBe(0);
});
