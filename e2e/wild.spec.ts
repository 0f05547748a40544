// Files as people have them, through the studio and the CLI alike.

import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, largestDifference, probe, scratchFolder } from "../testing/media.ts";
import { hasWildFiles, SHORT, sharedPath, wildFiles } from "../testing/shared.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);

test.skip(!hasWildFiles, "needs the real-world files");

/** One of each way to be awkward: rotation, pixel aspect, frame times, an edit list, colour, fields, depth, odd size. */
const FEW = [
  "phone-hevc-rot90.mp4",
  "anamorphic-2x1.mp4",
  "variable-rate-vp8.webm",
  "edit-list-shift.mp4",
  "full-range-bt601.mp4",
  "interlaced-avchd.mts",
  "hdr-pq-av1.mp4",
  "odd-size-vp9.webm",
];
const files = new Map(wildFiles());

for (const name of SHORT ? FEW : files.keys()) {
  test(name, async ({ studio, page }) => {
    const expected = files.get(name);
    const path = sharedPath(`data/wild/${name}`);
    const fromCli = join(scratch, "cli.mkv");
    const shown = `${expected.display_width}×${expected.display_height} · ${expected.frames} frame`;
    await studio.visit("/#model=lanczos-x4&codec=lossless");
    await studio.open(path);
    await expect(page.getByRole("banner")).toContainText(shown);
    const small = await studio.export("Small video", scratch);
    await studio.open(small);
    await expect(page.getByRole("banner")).toContainText(shown);
    await studio.showsFrame(0);
    await page.close();

    await rescale(["down", path, fromCli, "--model", "lanczos", "--force"]);
    const [ours, theirs] = [small, fromCli].map(probe);
    expect.soft(largestDifference(decodeRgba(small), decodeRgba(fromCli)), "pixels").toBeLessThanOrEqual(1);
    expect.soft(largestDifference(ours.video.times, theirs.video.times), "times").toBeLessThan(0.0011);
    expect(ours.video.sample_aspect_ratio).toBe(theirs.video.sample_aspect_ratio);
    expect(ours.audio?.times).toEqual(theirs.audio?.times);
  });
}
