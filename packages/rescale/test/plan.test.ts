// Every score in the planner's reason is the one that `compare` and `eval` give for that file.

import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { lossyEncoderOf } from "../../core/src/media/encoders.ts";
import { compare, evaluate, shrink } from "../src/index.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
// Half of these sides is odd, so ×2 pads them.
const source = makeClip(at("source.mp4"), {
  width: 130,
  height: 98,
  frames: 8,
  codec: H264,
  filter: "gblur=sigma=1.5",
});
const QUICK = { codec: "h264", preset: "veryfast", force: true };

describe.each([
  ["psnr-plane-y", "psnrPlaneY", "dB"],
  ["vmaf", "vmaf", "points"],
])("by %s", (metric, field, unit) => {
  const scoresOf = async (file) =>
    (await compare(source, [file], { metric, offset: 0 })).results.map((one) => one[field]);
  const figure = (score) => `${score.toFixed(2)} ${unit}`;

  test("at a CRF: the restored file's score, no less than the plain encode's, and what a player shows", async () => {
    const options = { ...QUICK, crf: 38 };
    const { file, reason, model, codec, saving } = await shrink(source, at("auto.mp4"), {
      ...options,
      metric,
      adapt: false,
    });
    const plain = await shrink(source, at("plain.mp4"), { ...options, model: "full-size" });
    const [played, restored] = await scoresOf(file);
    const [plainScore] = await scoresOf(plain.file);
    expect(saving).toMatchObject({ against: "the best plain encode", metric: field });
    expect(saving.percent).toBeGreaterThan(0);
    expect(reason).toMatch(new RegExp(`^About ${saving.percent.toFixed(1)}% fewer bytes than the best plain encode`));
    expect(reason).toContain(`restores it to ${figure(restored)}`);
    expect(restored).toBeGreaterThan(plainScore);
    expect(reason).toContain(`An ordinary player shows ${figure(played)}`);
    const encoderParams = codec.wideSearch && lossyEncoderOf(codec).wideSearch;
    const { results } = await evaluate(source, { ...QUICK, model, crf: codec.crf, encoderParams, metric });
    expect(figure(results[0][field])).toBe(figure(restored));
  });

  test("at a size: what any player shows, padding included", async () => {
    const options = { ...QUICK, size: 4000, scale: 2, metric };
    const { file, reason } = await shrink(source, at("fitted.mp4"), options);
    const [played, restored] = await scoresOf(file);
    expect(played).toBeLessThan(restored - 1);
    expect(reason).toMatch(new RegExp(`It scores ${figure(played)} of [^.]* in any player`));
  });
});

test("x264's wide search finds the same motion with any number of threads", async () => {
  const filter = "scale=64:2000,loop=-1:1,trim=end_frame=8,crop=64:640:0:n*(90+20*mod(n\\,3))";
  const scrolling = makeClip(at("tall.mp4"), { width: 64, height: 360, frames: 1, codec: H264, filter });
  const packetsWith = async (threads) => {
    const options = { model: "full-size", codec: "h264", preset: "medium", crf: 26 };
    const encoderParams = `${lossyEncoderOf(options).wideSearch}:threads=${threads}`;
    const { file } = await shrink(scrolling, at(`${threads}.mp4`), { ...options, encoderParams });
    return probe(file).video.hashes;
  };
  expect(await packetsWith(16)).toEqual(await packetsWith(1));
});

test("a clip that scrolls gets a wide motion search, and no network is credited with it", async () => {
  const filter = "loop=-1:1,trim=end_frame=10,crop=128:96:0:n*(24+mod(n\\,3))";
  const scrolling = makeClip(at("scrolling.mp4"), { width: 128, height: 360, frames: 1, codec: H264, filter });
  const options = { ...QUICK, crf: 24 };
  const ours = await shrink(scrolling, at("wide.mp4"), { ...options, for: "any-player", scale: 1 });
  const plain = await shrink(scrolling, at("narrow.mp4"), { ...options, model: "full-size" });
  expect(ours).toMatchObject({ codec: { wideSearch: true }, saving: { percent: 0 } });
  expect(ours.plainSaving.percent).toBeGreaterThan(10);
  expect(probe(ours.file).video.bytes).toBeLessThanOrEqual(probe(plain.file).video.bytes);
  const { results } = await compare(scrolling, [ours.file, plain.file], { offset: 0 });
  expect(results[0].psnrPlaneY).toBeGreaterThan(results.at(-1).psnrPlaneY + 0.5);
});

test.each([
  [{}, "veryfast"],
  [{ effort: "best" }, "veryslow"],
  [{ effort: "best", preset: "faster" }, "faster"],
])("a named model with %j takes the preset %s", async (options, preset) => {
  const named = { model: "lanczos-x2", codec: "h264", force: true };
  expect((await shrink(source, at("preset.mp4"), { ...named, ...options })).codec).toMatchObject({ preset, qp: 27 });
});

describe("a target VMAF", () => {
  test.each([
    [{ effort: "fast" }, -1],
    [{ model: "lanczos", scale: 2.5, for: "any-player" }, 0],
  ])("is met with %j, as the audience sees it", async (options, seen) => {
    const { file } = await shrink(source, at("vmaf.mp4"), { ...QUICK, ...options, targetVmaf: 80 });
    const { results } = await compare(source, [file], { metric: "vmaf", offset: 0 });
    expect(results.at(seen).vmaf).toSatisfy((vmaf) => vmaf >= 79.5 && vmaf <= 81.5);
  });

  test("is refused where it is out of reach, with what can be reached", async () => {
    const options = { ...QUICK, model: "lanczos", scale: 8, targetVmaf: 99 };
    await expect(shrink(source, at("no.mp4"), options)).rejects.toMatchObject({
      code: "unreachable-quality",
      message: expect.stringMatching(/cannot reach VMAF 99: Lanczos ×8 comes no nearer than [\d.]+, at CRF 1$/),
    });
  });
});

test.each([
  { model: "lanczos", metric: "vmaf" },
  { targetVmaf: 93, metric: "vmaf-neg" },
  { targetVmaf: 93, size: "1MB" },
])("%j is refused", async (options) => {
  await expect(shrink(source, at("no.mp4"), options)).rejects.toMatchObject({ code: "invalid-option" });
});
