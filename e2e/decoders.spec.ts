import { join } from "node:path";
import { expect } from "@playwright/test";
import { rescale } from "../testing/cli.ts";
import { decodeRgba, H264, makeClip, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const width = 64;
const height = 32;

// mediabunny goes by this name.
test.use({ userAgent: "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 Chrome/150.0.0.0 Mobile Safari/537.36" });

test("as Chrome on Android, the studio has the CLI's pixels from WebCodecs, in either range", async ({
  studio,
  page,
}) => {
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  for (const [name, codec] of [
    ["av1.mp4", ["-c:v", "libaom-av1", "-cpu-used", 8, "-pix_fmt", "yuv420p"]],
    ["full.mp4", ["-c:v", "libx264", "-pix_fmt", "yuvj420p"]],
    ["limited.mkv", H264],
  ]) {
    const clip = makeClip(join(scratch, name), { width, height, frames: 1, codec });
    await rescale(["down", clip, `${clip}.mkv`, "--model", "lanczos", "--scale", 1]);
    await studio.open(clip);
    expect(await studio.leftPicture("source", 0, width, height)).toEqual(decodeRgba(`${clip}.mkv`));
    await expect(page.getByText("the slower ffmpeg.wasm")).toBeHidden();
  }
});
