import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { make, pattern } from "../packages/ffmpeg/test/sources.ts";
import { rescale } from "../testing/cli.ts";
import { HDR10_METADATA, hdrMetadataByFfprobe, X265_HDR10 } from "../testing/hdr.ts";
import { decodeRgba, ffmpeg, H264, largestDifference, makeClip, probe, scratchFolder } from "../testing/media.ts";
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

test("HDR10 in AV1 and 16-bit PNGs keep their samples and their metadata, as in the CLI", async ({ studio }) => {
  const at = (name) => join(scratch, name);
  const samplesIn = (file) => ffmpeg("-i", file, "-f", "rawvideo", "-");
  const hevc = make(at("hdr10.mp4"), ...pattern(1, "64x64"), ...X265_HDR10);
  // ffmpeg.wasm cannot decode it, and WebCodecs tells no metadata.
  await rescale(["down", hevc, at("hdr10-av1.mp4"), "--model", "full-size", "--codec", "av1"]);
  mkdirSync(at("deep"));
  const png = make(at("deep/1.png"), ...pattern(1, "64x48", "format=gbrp16le,gblur"), "-pix_fmt", "rgb48be");
  const untagged = make(at("untagged.mp4"), "-i", at("hdr10-av1.mp4"), "-c", "copy", "-map_metadata", -1);
  await studio.visit("/#model=lanczos-x2&codec=lossless");
  for (const [path, source, metadata] of [
    [untagged, untagged, HDR10_METADATA],
    [png, at("deep"), {}],
  ]) {
    await studio.open(path);
    const small = await studio.export("Small video", scratch);
    await rescale(["down", source, at("cli.mkv"), "--model", "lanczos", "--scale", 2, "--force"]);
    const [ours, theirs] = [small, at("cli.mkv")].map(
      (file) => new Uint16Array(new Uint8Array(samplesIn(file)).buffer),
    );
    expect(probe(small).video.pix_fmt).toBe("gbrp10le");
    expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(1);
    expect(hdrMetadataByFfprobe(small)).toEqual(metadata);
  }
});
