import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, H264, makeClip, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const [width, height] = [64, 32];
const PQ = ["-color_trc", "smpte2084", "-color_primaries", "bt2020", "-colorspace", "bt2020nc"];

test("a source that is converted says so, and has the CLI's pixels", async ({ studio, page }) => {
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  for (const [name, note, codec] of [
    // ffmpeg.wasm has no AV1, so this one must come through WebCodecs.
    ["hdr.mp4", "tone-mapped", ["-c:v", "libaom-av1", "-cpu-used", 8, "-pix_fmt", "yuv420p10le", ...PQ]],
    ["deep.mp4", "rounded to 8 bits", [...H264, "-pix_fmt", "yuv420p10le"]],
    ["fields.mp4", "deinterlaced", [...H264, "-flags", "+ildct"]],
  ]) {
    const clip = makeClip(join(scratch, name), { width, height, frames: 1, codec });
    const { stderr } = await rescale(["down", clip, `${clip}.mkv`, "--model", "lanczos", "--scale", 1]);
    expect(stderr).toContain(note);
    await studio.open(clip);
    await expect(page.getByText(note)).toBeVisible();
    expect(await studio.leftPicture("source", 0, width, height)).toEqual(decodeRgba(`${clip}.mkv`));
  }
});
