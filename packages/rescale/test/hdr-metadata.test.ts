// HDR's metadata through `down` and `up`, judged by plain ffprobe.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { HDR10_METADATA, hdrMetadataByFfprobe, X265_HDR10 } from "../../../testing/hdr.ts";
import { ffmpeg, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { readTag } from "../../core/src/pipeline/tag.ts";

const { restore, shrink } = await import("../../../lib/index.js");
const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const SIZE = { width: 128, height: 64, frames: 2 };
const source = makeClip(at("hdr10.mp4"), { ...SIZE, codec: X265_HDR10 });
const { file: lossless } = await shrink(source, at("small.mkv"), { model: "lanczos" });

test.each([
  ["the lossless export", async () => ({ file: lossless })],
  ["its restored MP4", () => restore(lossless, at("restored.mp4"))],
  ["an encode in two passes", () => restore(lossless, at("passes.mp4"), { bitrate: "300k" })],
  ["a copied stream", () => shrink(source, at("copy.mp4"), { size: "1MB" })],
])("the source's metadata is in %s", async (_, write) => {
  expect(hdrMetadataByFfprobe((await write()).file)).toEqual(HDR10_METADATA);
});

test.each([
  ["down", () => shrink(source, at("sdr.mkv"), { model: "lanczos", sdr: true, depth: 10 })],
  ["up", () => restore(lossless, at("sdr.mp4"), { sdr: true, codec: "hevc" })],
])("none is in a video that %s has tone-mapped", async (_, write) => {
  const { file } = await write();
  expect(hdrMetadataByFfprobe(file)).toEqual({});
  expect(readFileSync(file, "latin1")).not.toContain("maxCll");
});

test("a tag with impossible metadata is refused", () => {
  const { tags } = probe(lossless).format;
  const comment = (tags.comment ?? tags.COMMENT).replace('"maxCll":1234', '"maxCll":"1:x"');
  expect(() => readTag({ name: "small.mkv", comment })).toThrow("invalid at source.contentLight.maxCll");
});

test("Y4M has no place for HDR, and a note says so", async () => {
  const { notes } = await restore(lossless, at("restored.y4m"));
  expect(notes.join("\n")).toMatch(/the HDR10 metadata\n.*Y4M cannot say that the video is HDR \(PQ\)/);
});

test("a folder gets 16-bit PNGs that are marked as HDR, and are read back exactly", async () => {
  const { notes } = await restore(lossless, at("frames/"));
  expect(notes.join()).toContain("the HDR10 metadata");
  const png = readFileSync(at("frames/00001.png"));
  expect(probe(at("frames/00001.png")).video.pix_fmt).toBe("rgb48be");
  const chunk = png.subarray(png.indexOf("cICP"));
  expect([...chunk.subarray(4, 8), chunk.readUInt32BE(8)]).toEqual([9, 16, 0, 1, crc32(chunk.subarray(0, 8))]);

  const again = await shrink(at("frames"), at("again.mkv"), { model: "full-size" });
  expect(again).toMatchObject({ depth: 10, hdr: "PQ" });
  const restored = await restore(lossless, at("restored.mkv"));
  const [ours, theirs] = [again, restored].map(({ file }) => ffmpeg("-i", file, "-f", "rawvideo", "-"));
  expect(ours.equals(theirs)).toBe(true);
});

test("8-bit HLG stays so, also through a lossless export", async () => {
  const tags = ["-color_primaries", "bt2020", "-color_trc", "arib-std-b67", "-colorspace", "bt2020nc"];
  const hlg = makeClip(at("hlg.mkv"), { ...SIZE, codec: ["-c:v", "ffv1", "-pix_fmt", "yuv420p", ...tags] });
  const small = await shrink(hlg, at("hlg-small.mkv"), { model: "lanczos" });
  const restored = await restore(small.file, at("hlg.mp4"));
  for (const result of [small, restored]) expect(result).toMatchObject({ depth: 8, hdr: "HLG", converted: false });
  const kept = { codec_name: "hevc", pix_fmt: "yuv420p", color_transfer: "arib-std-b67" };
  expect(probe(restored.file).video).toMatchObject(kept);
  const sdr = await restore(small.file, at("hlg-sdr.mp4"), { sdr: true });
  expect(probe(sdr.file).video.color_transfer).toBe("bt709");
});
