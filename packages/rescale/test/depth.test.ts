// 10-bit and HDR video through `down` and `up`, judged by plain ffmpeg.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { ffmpeg, makeClip, probe, psnrByFfmpeg, scratchFolder } from "../../../testing/media.ts";

const { listModels, restore, shrink } = await import("../../../lib/index.js");
const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const FORCE = { force: true };

const HLG_TAGS = ["-color_primaries", "bt2020", "-color_trc", "arib-std-b67", "-colorspace", "bt2020nc"];
const HLG = { color_primaries: "bt2020", color_transfer: "arib-std-b67" };
const HLG_YUV = { ...HLG, pix_fmt: "yuv420p10le", color_space: "bt2020nc" };
const SDR = { pix_fmt: "yuv420p", color_primaries: "bt709", color_transfer: "bt709", color_space: "bt709" };
const TEN_BITS = ["-c:v", "ffv1", "-pix_fmt", "yuv420p10le"];
const SIZE = { width: 128, height: 64, frames: 4 };
const hlg = makeClip(at("hlg.mkv"), { ...SIZE, codec: [...TEN_BITS, ...HLG_TAGS] });

function drawn(name, size, luma) {
  const picture = `nullsrc=s=${size}:r=25:d=0.12,format=yuv420p10le,geq=lum='${luma}':cb=512:cr=512`;
  ffmpeg("-f", "lavfi", "-i", picture, ...TEN_BITS, at(name));
  return at(name);
}

/** Of every frame, at 10 bits. */
const lumasOf = (file) =>
  new Uint16Array(
    new Uint8Array(ffmpeg("-i", file, "-vf", "format=yuv444p10le,extractplanes=y", "-f", "rawvideo", "-")).buffer,
  );
const tagFormatOf = (file) => /rescale:\{"format":(\d+)/.exec(readFileSync(file, "latin1"))[1];

describe("by default", () => {
  test.each([
    ["no option", "mp4", {}, HLG_YUV],
    ["AV1", "mp4", { model: "live-x2", codec: "av1" }, HLG_YUV],
    ["a bitrate, with a network that shrinks", "mp4", { model: "selfc-codec", bitrate: "300k" }, HLG_YUV],
    ["a size", "mp4", { size: "4KB" }, HLG_YUV],
    ["the lossless codec", "mkv", { model: "mimo-vrn" }, { ...HLG, pix_fmt: "gbrp10le" }],
  ])("10-bit HLG stays so with %s", async (_, ending, options, small) => {
    const shrunk = await shrink(hlg, at(`small.${ending}`), { ...FORCE, ...options });
    expect(probe(shrunk.file).video).toMatchObject(small);
    // Release 231d805 reads formats 1 and 2, and would tone-map this one.
    expect(tagFormatOf(shrunk.file)).toBe("3");
    const restored = await restore(shrunk.file, at("restored.mp4"), FORCE);
    expect(probe(restored.file).video).toMatchObject({ ...HLG_YUV, codec_name: "hevc", width: 128 });
    for (const result of [shrunk, restored]) expect(result).toMatchObject({ depth: 10, hdr: "HLG", converted: false });
    expect(psnrByFfmpeg(restored.file, hlg).y).toBeGreaterThan(24);
  });

  test("adapting gains on 10 bits", async () => {
    const text = drawn("text.mkv", "192x128", "200+500*mod(floor(X/3)*floor(Y/5)+N,2)");
    const scores = [];
    for (const adapt of [false, true]) {
      const { file } = await shrink(text, at("adapted.mp4"), { ...FORCE, model: "live-x2", qp: 20, adapt });
      scores.push(psnrByFfmpeg((await restore(file, at("adapted.y4m"), FORCE)).file, text).y);
    }
    expect(scores[1]).toBeGreaterThan(scores[0] + 0.5);
  });
});

// Every level from 160 to 863.
const ramp = drawn("ramp.mkv", "704x16", "160+X");
const networks = (await listModels({ all: true })).filter(({ hash }) => hash);

test.each([{ name: "lanczos-x2" }, { name: "blend" }, ...networks])(
  "a ramp through $name keeps more than 256 levels",
  async ({ name, trainedFor }) => {
    const small = trainedFor === "lossless" ? at("ramp-small.mkv") : at("ramp-small.mp4");
    await shrink(ramp, small, { ...FORCE, model: name, qp: trainedFor === "lossless" ? undefined : 4 });
    const { file } = await restore(small, at("ramp.y4m"), FORCE);
    // One row, so that noise cannot add levels of its own.
    expect(new Set(lumasOf(file).subarray(8 * 704, 9 * 704)).size).toBeGreaterThan(256);
    expect(psnrByFfmpeg(file, ramp, "format=yuv420p10le").y).toBeGreaterThan(40);
  },
);

describe("a conversion", () => {
  test.each([{ codec: "h264" }, { sdr: true }, { depth: 8 }, { depth: "8-bit" }])(
    "with %j gives 8-bit SDR",
    async (options) => {
      const kept = await shrink(hlg, at("kept.mp4"), { ...FORCE, model: "full-size", qp: 4 });
      const shrunk = await shrink(hlg, at("sdr.mp4"), { ...FORCE, ...options, model: "full-size", qp: 4 });
      const restored = await restore(kept.file, at("sdr-restored.mp4"), { ...FORCE, ...options, qp: 4 });
      for (const result of [shrunk, restored]) {
        expect(probe(result.file).video).toMatchObject(SDR);
        expect(result).toMatchObject({ depth: 8, hdr: null, converted: true });
        expect(result.notes.join()).toMatch(/is HDR \(HLG\), and was tone-mapped to 8-bit BT.709/);
      }
      expect(tagFormatOf(shrunk.file)).not.toBe("3");
      expect(psnrByFfmpeg(shrunk.file, restored.file).y).toBeGreaterThan(42);
    },
  );

  test("dithers, so that a level between two of 8 bits keeps its brightness", async () => {
    const flat = drawn("flat.mkv", "64x64", "401");
    const { file } = await shrink(flat, at("flat.mp4"), { model: "full-size", codec: "h264", qp: 0 });
    const lumas = lumasOf(file);
    expect(new Set(lumas)).toEqual(new Set([400, 404]));
    expect(lumas.reduce((sum, luma) => sum + luma, 0) / lumas.length).toBe(401);
  });

  test("to 10 bits works on an 8-bit source, both ways", async () => {
    const source = makeClip(at("eight.mkv"), { ...SIZE, codec: ["-c:v", "ffv1", "-pix_fmt", "yuv420p"] });
    const deep = await shrink(source, at("deep.mp4"), { model: "lanczos-x2", depth: 10 });
    expect(probe(deep.file).video.pix_fmt).toBe("yuv420p10le");
    const shallow = await shrink(source, at("shallow.mp4"), { model: "lanczos-x2" });
    const { file } = await restore(shallow.file, at("deepened.y4m"), { depth: 10 });
    expect(lumasOf(file).some((luma) => luma % 4 !== 0)).toBe(true);
    await expect(shrink(source, at("no.mp4"), { codec: "h264", depth: 10 })).rejects.toThrow(
      "H.264 is written in 8 bits",
    );
  });

  test("is not skipped for a stream that could be copied", async () => {
    const { file } = await shrink(hlg, at("encoded.mp4"), { model: "full-size" });
    expect((await shrink(file, at("copied.mp4"), { size: "1MB" })).codec).toEqual({ codec: "copy" });
    expect(probe((await shrink(file, at("not-copied.mp4"), { size: "1MB", sdr: true })).file).video).toMatchObject(SDR);
  });
});
