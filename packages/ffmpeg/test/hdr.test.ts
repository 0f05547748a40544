// 10 bits and HDR metadata through each encoder, judged by plain ffprobe.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { HDR10, HDR10_METADATA, hdrMetadataByFfprobe, X265_HDR10 } from "../../../testing/hdr.ts";
import { ffmpeg, noise, probe, scratchFolder } from "../../../testing/media.ts";
import { HEVC, lossy, nativeMedia, signal } from "../../../testing/pipeline.ts";
import { hasWildFiles, sharedPath } from "../../../testing/shared.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { bytesPerFrame, pixelsOf, samplesOf } from "../../core/src/video/frame.ts";
import { frameEdges } from "../../core/src/video/timing.ts";
import { wasmRunner } from "../../rescale/src/node/ffmpeg.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";
import { allFrames, make, pattern, rewrite } from "./sources.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const native = nativeMedia(scratch);
const wasm = new FfmpegMediaIo(wasmRunner(scratch));

const YUV = { width: 64, height: 64, layout: "yuv420p", depth: 10, matrix: "bt2020", fullRange: false, ...HDR10 };
const RGB = { ...YUV, layout: "rgba" };
const AV1 = lossy({ codec: "av1", preset: "ultrafast" });
const timing = {
  timescale: 1000,
  start: 0,
  runs: [
    [1, 80],
    [2, 40],
  ],
};

/** Noise of every level. */
function framesIn(format) {
  return [1, 2, 3].map((seed) => {
    const frame = new Uint8Array(noise(bytesPerFrame(format), seed));
    const samples = format.layout === "rgba" ? pixelsOf(frame) : samplesOf(frame, format);
    const mend = (sample) => (format.layout === "rgba" ? sample | (-1 << (3 * format.depth)) : sample % 1024);
    samples.set(samples.map(mend));
    return Buffer.from(frame.buffer);
  });
}

function requestFor(format, encoding?) {
  async function* frames() {
    yield* framesIn(format);
  }
  return { video: { format, timing, pixelAspect: [1, 1] }, frames: frames(), encoding, signal };
}

describe.each([
  ["ffmpeg", native],
  ["ffmpeg.wasm", wasm],
])("%s", (_, media) => {
  test("the lossless codec keeps 10-bit RGB, its times and its metadata, also through a remux", async () => {
    const encoded = await media.encode(requestFor({ ...RGB, ...HDR10_METADATA }, LOSSLESS));
    const file = await media.remux(encoded, "mkv", { signal });
    expect(hdrMetadataByFfprobe(file)).toEqual(HDR10_METADATA);
    const { video, frames, notes } = await media.open(file, "clip");
    expect(video.format).toMatchObject({ depth: 10, ...HDR10, ...HDR10_METADATA });
    expect(frameEdges(video.timing).slice(0, 3)).toEqual([0, 0.08, 0.12]);
    expect(notes).toEqual([]);
    expect(await allFrames(frames(0))).toEqual(framesIn(RGB));
  });

  test("HEVC keeps 10 bits and the metadata", async () => {
    const file = await media.encode(requestFor({ ...YUV, ...HDR10_METADATA }, HEVC));
    expect(probe(file).video).toMatchObject({ pix_fmt: "yuv420p10le", color_transfer: "smpte2084" });
    expect(hdrMetadataByFfprobe(file)).toEqual(HDR10_METADATA);
    expect((await media.open(file, "clip")).video.format).toMatchObject(HDR10_METADATA);
  });

  test("x264 at QP 0, which holds frames between passes, and Y4M keep every 10-bit sample", async () => {
    const spool = await media.encode(requestFor(YUV, lossy({ codec: "h264", preset: "ultrafast", qp: 0 })));
    for (const file of [spool, await media.writeY4m(requestFor(YUV))]) {
      const stored = ffmpeg("-i", file, "-fps_mode", "passthrough", "-f", "rawvideo", "-");
      expect(stored.equals(Buffer.concat(framesIn(YUV)))).toBe(true);
    }
  });
});

test("AV1 keeps 10 bits and the metadata, which ffmpeg.wasm reads without a decoder", async () => {
  const file = await native.encode(requestFor({ ...YUV, ...HDR10_METADATA }, AV1));
  expect(probe(file).video).toMatchObject({ pix_fmt: "yuv420p10le", color_transfer: "smpte2084" });
  expect(hdrMetadataByFfprobe(file)).toEqual(HDR10_METADATA);
  const { video } = await wasm.withHdrMetadata({ name: "clip", video: { format: YUV } }, file);
  expect(video.format).toMatchObject(HDR10_METADATA);
});

test("8-bit HDR passes the lossless codec as such, with a light level alone", async () => {
  const { contentLight } = HDR10_METADATA;
  const format = { ...RGB, depth: 8, contentLight };
  const { video, frames } = await native.open(await native.encode(requestFor(format, LOSSLESS)), "clip");
  expect(video.format).toMatchObject({ depth: 8, ...HDR10, contentLight, masteringDisplay: undefined });
  expect(await allFrames(frames(0))).toEqual(framesIn(format));
});

test("a screen recording in 8-bit RGB is SDR, whatever its tags say", async () => {
  const file = make(
    at("screen.mkv"),
    ...pattern(1),
    "-vf",
    "format=rgb24,setparams=color_trc=smpte2084",
    "-c:v",
    "libx264rgb",
  );
  expect(probe(file).video.color_transfer).toBe("smpte2084");
  expect((await native.open(file, "clip")).video.format.transfer).toBeUndefined();
});

test.each([
  ["yuv420p12le", ["The source has 12 bits a sample, and was reduced to 10"]],
  ["gbrp16le", ["The source has 16 bits a sample, and was reduced to 10"]],
  ["yuv422p10le", []],
])("%s is read at 10 bits", async (pixelFormat, notes) => {
  const clip = await native.open(make(at("deep.mkv"), ...pattern(1), "-c:v", "ffv1", "-pix_fmt", pixelFormat), "clip");
  expect([clip.video.format.depth, clip.notes]).toEqual([10, notes]);
});

test("HDR10+ gets a note", async () => {
  const stream = ffmpeg(...pattern(1, "64x64"), ...X265_HDR10, "-f", "hevc", "-");
  // A prefix SEI whose T.35 message has HDR10+'s codes, ahead of the picture.
  const sei = Buffer.from("0000014e010408b5003c000104014080", "hex");
  const picture = stream.indexOf("0000012801", "hex");
  writeFileSync(at("plus.hevc"), Buffer.concat([stream.subarray(0, picture), sei, stream.subarray(picture)]));
  const { notes, video } = await native.open(at("plus.hevc"), "clip");
  expect(notes).toEqual([expect.stringContaining("HDR10+")]);
  expect(video.format).toMatchObject(HDR10_METADATA);
});

describe.runIf(hasWildFiles)("Dolby Vision", () => {
  const phone = sharedPath("data/wild/phone-hlg-rot90.mp4");

  test("its base layer is read with a note, and a copy keeps all of it", async () => {
    const { video, notes } = await native.open(phone, "phone");
    expect(video.format).toMatchObject({ depth: 10, transfer: "arib-std-b67" });
    expect(notes).toEqual([expect.stringContaining("Dolby Vision: its base layer is read")]);
    const copy = await native.copy(phone, { signal });
    expect(String(execFileSync("ffprobe", ["-v", "error", "-show_streams", copy]))).toContain("dv_profile=8");
  });

  test("profile 5 is refused", async () => {
    const profileAt = readFileSync(phone).indexOf("dvvC") + 6;
    const five = rewrite(phone, at("five.mp4"), (bytes) => bytes.with(profileAt, 5 << 1));
    await expect(native.open(five, "five.mp4")).rejects.toThrow("five.mp4 is Dolby Vision of profile 5");
  });
});
