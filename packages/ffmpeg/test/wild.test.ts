// Files as people have them.

import { hash } from "node:crypto";
import { readdirSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { largestDifference, probe, scratchFolder } from "../../../testing/media.ts";
import { HEVC, nativeMedia, signal } from "../../../testing/pipeline.ts";
import { hasWildFiles, sharedPath, wildFiles } from "../../../testing/shared.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { ClipReader } from "../../core/src/video/clip-reader.ts";
import { frameCount } from "../../core/src/video/timing.ts";
import { FfmpegMediaIo } from "../src/media-io.ts";
import { NativeRunner } from "../src/native.ts";
import { encodeLike, timesOf } from "./encode-like.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);

test.runIf(hasWildFiles).each(wildFiles())("%s", async (name, expected) => {
  const clip = await media.open(sharedPath(`data/wild/${name}`), name);
  const { format, timing, pixelAspect } = clip.video;
  expect([format.width, format.height, frameCount(timing)]).toEqual([
    expected.display_width,
    expected.display_height,
    expected.frames,
  ]);
  expect(Math.round((format.width * pixelAspect[0]) / pixelAspect[1])).toBe(expected.square_pixel_size[0]);
  await using reader = new ClipReader(clip);
  const hashes = [];
  for await (const frame of clip.frames(0)) hashes.push(hash("md5", frame));
  // Backwards, so that each read starts a decoder.
  for (const share of [1, 0.8, 0.6, 0.4]) {
    const start = Math.floor(share * (expected.frames - 1));
    const [sought] = await reader.read({ start, count: 1 });
    expect(hash("md5", sought), `frame ${start}`).toBe(hashes[start]);
  }

  for (const encoding of [LOSSLESS, HEVC]) {
    const file = await encodeLike(media, clip, encoding);
    expect(largestDifference(timesOf(await media.open(file, name)), timesOf(clip))).toBeLessThan(0.0011);
    expect(Boolean(probe(file).audio)).toBe(expected.audio_codecs.length > 0);
  }
});

test.runIf(hasWildFiles)("they have the same frame counts and times by their index", async () => {
  const runner = new NativeRunner(scratch, signal);
  const [byIndex, byDecoding] = [0, Number.POSITIVE_INFINITY].map((pixels) => new FfmpegMediaIo(runner, pixels));
  const names = readdirSync(sharedPath("data/wild")).filter(
    (name) => /\.(mp4|mov|mkv|webm)$/.test(name) && name !== "audio-only.mp4",
  );
  expect(names.length).toBeGreaterThan(30);
  for (const name of names) {
    const [listed, decoded] = await Promise.all(
      [byIndex, byDecoding].map((own) => own.open(sharedPath(`data/wild/${name}`), name)),
    );
    expect([listed.video, listed.notes], name).toEqual([decoded.video, decoded.notes]);
  }
});
