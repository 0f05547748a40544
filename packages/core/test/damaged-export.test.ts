import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { damagedCopy, ffmpeg, makeClip, scratchFolder } from "../../../testing/media.ts";
import { contextOf, HEVC, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../src/media/encoding.ts";
import { filterModel } from "../src/model/filters.ts";
import { placesOfFrames } from "../src/pipeline/damage.ts";
import { writeRestoredVideo, writeSmallVideo } from "../src/pipeline/index.ts";
import { SmallVideo } from "../src/pipeline/small-video.ts";
import { steadyTiming, timingFromTimestamps } from "../src/video/timing.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const context = contextOf(await startCpuBackend(), media);
const model = filterModel("bicubic", 2);
const source = await media.open(makeClip(join(scratch, "source.mkv"), { width: 96, height: 64, frames: 4 }), "source");
const exported = await writeSmallVideo(source, { ...model, encoding: HEVC }, context);
const whole = await media.open(exported, "a.mp4");

async function restore(clip, options) {
  await using small = new SmallVideo(clip, model);
  const own = { ...context, ...options };
  return await writeRestoredVideo(small.restored(own), LOSSLESS, own);
}

test("an export passes its check after a remux to MKV and back", async () => {
  const mkv = join(scratch, "remuxed.mkv");
  const mp4 = join(scratch, "remuxed.mp4");
  ffmpeg("-i", exported, "-c", "copy", mkv);
  ffmpeg("-i", mkv, "-c", "copy", mp4);
  for (const file of [mkv, mp4]) {
    const notes = [];
    await using small = new SmallVideo({ ...whole, file }, model);
    await small.check({ ...context, onNote: (note) => notes.push(note) });
    expect([small.damage, notes]).toEqual([undefined, []]);
  }
});

test("one changed byte is refused, even where the decoder says nothing", async () => {
  const lossless = await media.open(await writeSmallVideo(source, { ...model, encoding: LOSSLESS }, context), "a.mkv");
  for (const clip of [whole, lossless]) {
    const file = damagedCopy(clip.file, join(scratch, clip.name));
    await expect(restore({ ...clip, file })).rejects.toMatchObject({ code: "damaged-export" });
  }
});

test("an export that has lost frames is refused, or restored on request with a warning", async () => {
  const clip = {
    ...whole,
    video: { ...whole.video, timing: steadyTiming(3, 25, 1) },
    damage: { message: "a.mp4 is cut off", frames: 3, expectedFrames: 4 },
  };
  await expect(new SmallVideo(clip, model).check(context)).rejects.toMatchObject({ code: "damaged-export" });
  const notes = [];
  const file = await restore(clip, { ignoreDamage: true, onNote: (note) => notes.push(note) });
  expect(await media.packets(file)).toHaveLength(4);
  expect(notes).toEqual([expect.stringMatching(/^a.mp4 is cut off.*may be wrong/)]);
});

test("a lost frame does not move those after it", () => {
  expect(placesOfFrames(steadyTiming(5, 25, 1), timingFromTimestamps([0, 2, 3], 1, 25))).toEqual([0, 0, 1, 2, 2]);
});
