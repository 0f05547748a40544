// `testing/exports` holds small videos as releases wrote them, each beside what it restored to. They are never remade.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { decodeRgba, largestDifference, probe, ROOT, scratchFolder } from "../../../testing/media.ts";
import { shippedManifests } from "../../../testing/packages.ts";

const scratch = scratchFolder(afterAll);
const EXPORTS = join(ROOT, "testing/exports");
const stored = readdirSync(EXPORTS).filter((name) => !name.endsWith(".restored.mkv"));

test.each(stored)("%s still restores to the same frames, times and audio", async (name) => {
  const now = join(scratch, `${name}.mkv`);
  const then = join(EXPORTS, `${name}.restored.mkv`);
  const { status, stderr } = await rescale(["up", join(EXPORTS, name), now]);
  expect(status, stderr).toBe(0);
  expect(largestDifference(decodeRgba(now), decodeRgba(then))).toBeLessThanOrEqual(1);
  expect(probe(now).video.times).toEqual(probe(then).video.times);
  expect(probe(now).audio.hashes).toEqual(probe(then).audio.hashes);
});

test("every shipped model has a stored export", () => {
  expect(shippedManifests).not.toEqual([]);
  for (const { id, version } of shippedManifests)
    expect(stored).toContainEqual(expect.stringMatching(`^${id}-${version}\\.`));
});
