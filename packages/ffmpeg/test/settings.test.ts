// Key frames, a cap, tunes and parameters reach each encoder, whichever ffmpeg runs it.

import { afterAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../../../testing/media.ts";
import { nativeMedia } from "../../../testing/pipeline.ts";
import { lossyEncoderOf } from "../../core/src/media/encoders.ts";
import { encodeDrift, keyFramesOf } from "./drift.ts";

const media = nativeMedia(scratchFolder(afterAll));
const encode = (fields, frames?) => encodeDrift(media, fields, frames);
const streamOf = async (fields) => (await media.fingerprint(await encode(fields, 6))).sha256;

describe.each([
  ["h264", "x264", "deblock=3,3"],
  ["hevc", "x265", "deblock=3,3"],
  ["av1", "SVT-AV1", "enable-dlf=0"],
])("%s", (codec, name, params) => {
  test("a cap holds, and key frames come as often as asked", async () => {
    const fields = { codec, crf: 10.5, keyint: 1 };
    const free = await encode(fields, 100);
    const capped = await encode({ ...fields, maxrate: 100_000 }, 100);
    expect(await keyFramesOf(media, free)).toEqual([0, 25, 50, 75]);
    // Four seconds, and a buffer of two.
    const most = (6 * 100_000) / 8;
    expect((await media.fingerprint(free)).bytes).toBeGreaterThan(2 * most);
    expect((await media.fingerprint(capped)).bytes).toBeLessThan(most);
  });

  test("a parameter changes the stream, and a mistyped one is named", async () => {
    expect(await streamOf({ codec, params })).not.toBe(await streamOf({ codec }));
    await expect(encode({ codec, params: `${params}:merang=64:aq-mode=often` })).rejects.toThrow(
      `${name} does not take merang=64 or aq-mode=often`,
    );
  });

  test("the encoder takes each of its own tunes", async () => {
    const own = lossyEncoderOf({ codec }).tunes.slice(2);
    const streams = await Promise.all(["psnr", ...own].map((tune) => streamOf({ codec, tune })));
    expect(new Set(streams).size).toBe(streams.length);
  });
});

test("a user's parameters win over the wide search and over our own", async () => {
  const h264 = { codec: "h264", preset: "medium" };
  expect(await streamOf({ ...h264, wideSearch: true })).not.toBe(await streamOf(h264));
  expect(await streamOf({ ...h264, wideSearch: true, params: "me=hex:me-range=16" })).toBe(await streamOf(h264));
  expect(await keyFramesOf(media, await encode({ keyint: 1, params: "keyint=4" }, 10))).toEqual([0, 4, 8]);
});
