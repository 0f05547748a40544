// A package with only a shrinker: it writes a small video, and all that needs a restorer says so.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { decodeRgba, largestDifference, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { shrinkerOnlyFiles, zipped } from "../../../testing/packages.ts";

const { compare, evaluate, restore, shrink } = await import("../../../lib/index.js");
const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);

function packaged(name, changes?) {
  writeFileSync(at(name), zipped(shrinkerOnlyFiles(changes)));
  return at(name);
}

const backend = "native";
const clip = makeClip(at("clip.mkv"), { width: 50, height: 34, frames: 2 });
const model = packaged("half.zip");
const { file: small } = await shrink(clip, at("small.mkv"), { model, backend });

test("it writes the frames that the same shrinker writes beside a restorer", async () => {
  const { file } = await shrink(clip, at("paired.mkv"), { model: "selfc-codec@1", backend });
  expect(probe(small).video).toMatchObject({ width: 25, height: 17 });
  expect(largestDifference(decodeRgba(small), decodeRgba(file))).toBe(0);
});

test.each([
  ["restoring without the package", () => restore(small, at("up.mkv"))],
  ["restoring with it", () => restore(small, at("up.mkv"), { model })],
  ["restoring another video with it", () => restore(clip, at("up.mkv"), { model })],
  ["measuring", () => evaluate(clip, { model })],
  ["a search", () => shrink(clip, at("fit.mp4"), { model, backend, targetVmaf: 80 })],
])("%s says that it has no restorer", async (_, run) => {
  await expect(run()).rejects.toMatchObject({
    code: "not-restorable",
    message: expect.stringMatching(/half.* only shrinks and has no restorer/),
  });
});

test("its small video is compared only as it plays", async () => {
  const { results } = await compare(clip, [small], { backend });
  expect(results).toMatchObject([{ as: "played" }]);
  expect(results[0].notes[0]).toContain("has no restorer");
});

test.each([
  [{ job: "rescale" }, "needs an up graph"],
  [{ format: 3 }, "needs format 4"],
  [{ graphs: {} }, "has only a down graph"],
])("a manifest with %j is refused", async (changes, message) => {
  await expect(shrink(clip, at("bad.mkv"), { model: packaged("bad.zip", changes) })).rejects.toThrow(message);
});
