// What an encoded stream declares of itself, whichever ffmpeg wrote it.

import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { noise, probe, scratchFolder } from "../../../testing/media.ts";
import { lossy, nativeMedia, signal } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { bytesPerFrame } from "../../core/src/video/frame.ts";
import { frameCount, steadyTiming, timingFromTimestamps } from "../../core/src/video/timing.ts";
import { findFfmpeg } from "../../rescale/src/node/ffmpeg.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";

const scratch = scratchFolder(afterAll);
const otherScratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);

function request(encoding, changes = {}) {
  const layout = encoding === LOSSLESS ? "rgba" : "yuv420p";
  const format = { width: 128, height: 64, layout, depth: 8, matrix: "bt709", fullRange: false };
  const video = { format, timing: steadyTiming(6, 90000, 1500), pixelAspect: [1, 1], ...changes };
  const frames = Array.from({ length: frameCount(video.timing) }, (_, frame) => noise(bytesPerFrame(format), frame));
  return { video, frames, encoding, signal };
}

describe.each([
  // The lowest level that holds 128×64 at 60 frames a second, as each codec numbers it.
  ["H.264", lossy({ codec: "h264", crf: 30 }), 11],
  ["HEVC", lossy({ codec: "hevc", crf: 30 }), 30],
  ["AV1", lossy({ codec: "av1", crf: 30 }), 0],
  ["FFV1", LOSSLESS, expect.anything()],
])("%s", (_, encoding, level) => {
  test("the encoder knows the frame rate, and does not take the clock's for it", async () => {
    const { video, format } = probe(await media.encode(request(encoding)));
    expect(video).toMatchObject({ level, r_frame_rate: "60/1" });
    expect(Number(format.duration)).toBeCloseTo(0.1, 2);
  });

  test("uneven times and an awkward pixel aspect are kept exactly", async () => {
    const times = [2, 2.04, 2.05, 2.2, 2.24, 2.28, 3];
    const ticks = times.map((time) => Math.round(90000 * time));
    const changes = { timing: timingFromTimestamps(ticks, 3600, 90000), pixelAspect: [320, 243] };
    const { video } = probe(await media.encode(request(encoding, changes)));
    expect(video).toMatchObject({ times, sample_aspect_ratio: "320:243" });
  });
});

test("Y4M keeps an awkward pixel aspect exactly", async () => {
  const file = await media.writeY4m(request(lossy({}), { pixelAspect: [1280, 1281] }));
  expect(readFileSync(file, "latin1")).toMatch(/^YUV4MPEG2 .* A1280:1281 /);
});

test("AV1 is tuned for SSIM, or else for PSNR with one note", async () => {
  const notes = [];
  const own = new FfmpegMediaIo(findFfmpeg(otherScratch, signal, (note) => notes.push(note)));
  const tuned = async (tune) => own.fingerprint(await own.encode(request(lossy({ codec: "av1", crf: 30, tune }))));
  const ssim = await tuned("ssim");
  const again = await tuned("ssim");
  const psnr = await tuned("psnr");
  expect(again).toEqual(ssim);
  expect(notes).toEqual(ssim.sha256 === psnr.sha256 ? [expect.stringContaining("so it tunes for PSNR")] : []);
});
