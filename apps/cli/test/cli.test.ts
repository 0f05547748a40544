import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { buildReport } from "../../../packages/analysis/src/report/report.ts";
import { listCodecs } from "../../../packages/core/src/media/encoders.ts";
import { LOSSLESS } from "../../../packages/core/src/media/encoding.ts";
import { steadyTiming } from "../../../packages/core/src/video/timing.ts";
import { rescale } from "../../../testing/cli.ts";
import {
  DEMO,
  decodeRgba,
  ffmpeg,
  H264,
  largestDifference,
  makeClip,
  probe,
  ROOT,
  scratchFolder,
} from "../../../testing/media.ts";
import { packageFiles, zipped } from "../../../testing/packages.ts";
import { modelNamed } from "../../../testing/pipeline.ts";

const cwd = scratchFolder(afterAll);
const at = (...names) => join(cwd, ...names);
makeClip(at("clip.mp4"), { width: 44, height: 36, frames: 7, audio: true, codec: H264 });
const wide = makeClip(at("wide.mp4"), { width: 160, height: 96, frames: 5, codec: H264 });

async function succeed(...args) {
  const { status, stdout, stderr } = await rescale(args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

test("models lists each with its cost", async () => {
  const models = JSON.parse(await succeed("models", "--json"));
  expect(models.map(({ id }) => id).join(" ")).toBe(
    "cleanup live lstm-vrn md-avsr mimo-vrn mimo-vrn-c ristn selfc selfc-codec selfc-large tvrn tvrn-s bicubic lanczos blend minterpolate full-size",
  );
  for (const { macsPerPixel } of models)
    expect(Math.max(macsPerPixel.down, macsPerPixel.up)).toBeLessThanOrEqual(50_000);
  const all = JSON.parse(await succeed("models", "--all", "--json"));
  const [cleanup, mimoVrn, selfcCodec] = ["cleanup", "mimo-vrn", "selfc-codec"].map((name) =>
    all.find(({ id, version }) => id === name && version === 1),
  );
  expect(mimoVrn.parameters).toBeGreaterThan(0);
  expect(Math.max(mimoVrn.macsPerPixel.down, mimoVrn.macsPerPixel.up)).toBeLessThanOrEqual(36_000);
  expect(Math.max(cleanup.macsPerPixel.up, selfcCodec.macsPerPixel.up)).toBeLessThanOrEqual(16_000);
});

test("an MKV holds the small frames losslessly", async () => {
  await succeed("down", "clip.mp4", "small.mkv", "--model", "mimo-vrn@1");
  expect(probe(at("small.mkv")).video).toMatchObject({ codec_name: "ffv1", pix_fmt: "bgr0", width: 11, height: 9 });
});

// shipped-models.test.ts has every model on every backend.
test("a file shrunk on one backend restores on all four within one level", async () => {
  const model = "selfc-codec";
  const small = "small.mp4";
  expect(await succeed("down", "clip.mp4", small, "--model", model, "--backend", "webgpu")).toContain("on webgpu");
  const restored = [];
  for (const backend of ["wasm", "native", "webgpu", "ort-webgpu"]) {
    const name = `${model}-${backend}.mkv`;
    expect(await succeed("up", small, name, "--backend", backend)).toContain(`on ${backend}`);
    restored.push(decodeRgba(at(name)));
  }
  for (const first of restored)
    for (const second of restored) expect(largestDifference(first, second)).toBeLessThanOrEqual(1);
  expect(probe(at(small)).video).toMatchObject({ codec_name: "hevc", pix_fmt: "yuv420p", width: 22, height: 18 });
});

test("down and up keep the timing and the audio, under any name, and with a zipped package", async () => {
  const name = `-a "b" 動画 $(x).mp4`;
  writeFileSync(at("model.zip"), zipped(packageFiles("mimo-vrn")));
  await succeed("down", "--qp", 20, "--model", "model.zip", "--", "clip.mp4", name);
  await succeed("up", "--", name, "restored.mp4");
  const [source, small, restored] = ["clip.mp4", name, "restored.mp4"].map((file) => probe(at(file)));
  expect(small.video).toMatchObject({ codec_name: "hevc", codec_tag_string: "hvc1", pix_fmt: "yuv420p" });
  expect(restored.video).toMatchObject({
    width: 44,
    height: 36,
    times: source.video.times,
    duration: source.video.duration,
  });
  expect(restored.audio.hashes).toEqual(source.audio.hashes);
});

test("a folder of PNG frames goes in in natural order, and comes out", async () => {
  mkdirSync(at("frames"));
  makeClip(at("frames", "f%d.png"), { width: 9, height: 7, frames: 11, codec: [] });
  await succeed("down", "frames", "frames.mkv", "--model", "lanczos", "--scale", 1);
  await succeed("up", "frames.mkv", "out/");
  expect(decodeRgba(at("out", "%05d.png"))).toEqual(decodeRgba(at("frames", "f%d.png")));
});

test("eval sweeps the QPs beside both baselines, and compares the curves", async () => {
  const { clip, results, comparisons } = JSON.parse(
    await succeed("eval", "clip.mp4", "--model", "bicubic", "--scale", 2, "--qp", "22,37", "--json"),
  );
  expect(clip).toMatchObject({ width: 44, height: 36, frames: 7 });
  expect(results.map(({ model, codec, border, frames }) => [model, codec.qp, border, frames.length].join())).toEqual(
    ["bicubic", "lanczos", "full-size"].flatMap((model) => [`${model},22,2,7`, `${model},37,2,7`]),
  );
  expect(comparisons.map(({ model, baseline }) => `${model}/${baseline}`)).toEqual([
    "bicubic/lanczos",
    "bicubic/full-size",
    "lanczos/full-size",
  ]);
  expect(comparisons[0].bdPsnr).toBeTypeOf("number");
});

test("eval takes a range, and writes its points and its chart", async () => {
  const flags =
    "--model lanczos --scale 2 --codec h264 --qp 22,37 --frames 2-5 --metric ssim-y --csv a.csv --svg a.svg";
  expect(await succeed("eval", "clip.mp4", ...flags.split(" "))).toMatch(
    /frames 2-5 .* x264 .*By SSIM-Y, .*BD-SSIM-Y/s,
  );
  const rows = readFileSync(at("a.csv"), "utf8").trim().split("\n");
  expect(rows).toHaveLength(5);
  expect(rows[1]).toMatch(/^clip.mp4,lanczos,2,h264,x264,22,veryfast,420,,2,4,/);
  expect(readFileSync(at("a.svg"), "utf8").match(/<circle/g)).toHaveLength(4);
});

test("eval --effort sets the preset, and gives a network and its baselines the same settings", async () => {
  const flags = "--model live@1 --codec h264 --crf 40 --frames 0-4 --effort best --json".split(" ");
  const { saving, results } = JSON.parse(await succeed("eval", wide, ...flags));
  expect(results[0].codec).toMatchObject({ preset: "veryslow", crf: 40 });
  for (const { codec } of results) expect(codec).toEqual(results[0].codec);
  expect(saving).toEqual({
    percent: expect.any(Number),
    against: expect.stringMatching(/^the best plain encode \(x264 veryslow: Full size\b.*Lanczos ×2/),
    metric: "psnrPlaneY",
  });
});

test("cleanup sends the very stream of the full-size encode, and restores it better", async () => {
  const flags = "--model cleanup --qp 37 --frames 0-4 --json".split(" ");
  const { results } = JSON.parse(await succeed("eval", wide, ...flags));
  const [cleanup, plain] = ["cleanup", "full-size"].map((id) => results.find(({ model }) => model === id));
  expect(cleanup.bytes).toBe(plain.bytes);
  expect(cleanup.psnrY).toBeGreaterThan(plain.psnrY + 0.05);
});

test("with no option, eval sends selfc-codec through HEVC, where it beats Lanczos", async () => {
  const { results, comparisons } = JSON.parse(await succeed("eval", wide, "--json"));
  expect(results[0]).toMatchObject({ model: "selfc-codec", codec: { codec: "hevc", qp: 22 } });
  expect(comparisons[0]).toMatchObject({ model: "selfc-codec", baseline: "lanczos" });
  expect(comparisons[0].bdPsnr).toBeGreaterThan(0.5);
});

test("a seed draws another sample from selfc, and the report names it", async () => {
  const measure = async (...flags) =>
    JSON.parse(await succeed("eval", "clip.mp4", "--model", "selfc", "--json", ...flags)).results[0];
  const mean = await measure();
  const drawn = await measure("--seed", 3);
  expect([mean.seed, drawn.seed]).toEqual([null, 3]);
  expect(drawn.bytes).toBe(mean.bytes);
  expect(drawn.psnrY).toBeLessThan(mean.psnrY);
});

test("down --size fills the size, says why, and gives a file that restores", async () => {
  // The same frames in a stream that is too large to be copied.
  ffmpeg("-i", at("clip.mp4"), "-c:v", "ffv1", "-c:a", "copy", at("large.mkv"));
  const said = await succeed(
    ..."down large.mkv fitted.mp4 --size 7KB --codec h264 --for restored --effort fast".split(" "),
  );
  expect(said).toMatch(/(restores it to|It scores) \S+ dB.* The picture is \d+×\d+/);
  expect(readFileSync(at("fitted.mp4")).length).toSatisfy((bytes) => bytes >= 6300 && bytes <= 7000);
  expect(await succeed("up", "fitted.mp4", "fitted.mkv")).toContain("7 frames of 44×36");
});

test("several inputs go to a folder, and a bad one stops no other", async () => {
  writeFileSync(at("broken.mp4"), "");
  const { status, stderr } = await rescale("down broken.mp4 clip.mp4 wide.mp4 many --model bicubic".split(" "), {
    cwd,
  });
  expect([status, stderr.match(/^rescale: .*/gm)]).toEqual([1, ["rescale: broken.mp4 is empty"]]);
  await succeed("up", "many/clip.mp4", "many/wide.mp4", "many", "--to", "mkv");
  expect(readdirSync(at("many"))).toEqual(["clip.mkv", "clip.mp4", "wide.mkv", "wide.mp4"]);
  expect(probe(at("many/wide.mkv")).video).toMatchObject({ width: 160, height: 96 });
  expect(await succeed("eval", "clip.mp4", "wide.mp4", "--model", "bicubic")).toMatch(
    /^clip.mp4: .*^wide.mp4: .*Means of 2 clips/ms,
  );
});

test("without ffmpeg on PATH, ffmpeg.wasm restores the same frames, times and audio", async () => {
  const bare = async (...args) =>
    expect(await rescale(args, { cwd, env: { PATH: "" } })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("ffmpeg.wasm"),
    });
  await bare("down", "clip.mp4", "bare.mp4", "--model", "bicubic");
  await bare("up", "bare.mp4", "bare.mkv");
  await succeed("up", "bare.mp4", "native.mkv");
  expect(decodeRgba(at("bare.mkv"))).toEqual(decodeRgba(at("native.mkv")));
  expect(probe(at("bare.mkv")).video.times).toEqual(probe(at("clip.mp4")).video.times);
  expect(probe(at("bare.mkv")).audio.hashes).toEqual(probe(at("clip.mp4")).audio.hashes);
});

test("bench runs one group on each backend, and counts what the GPU is asked", async () => {
  const rows = JSON.parse(await succeed("bench", "--model", "mimo-vrn@1", "--size", "8x6", "--json"));
  expect(rows).toMatchObject([
    { model: "mimo-vrn", backend: "webgpu", width: 8, height: 8, readBacks: 2, allocations: 0, compilations: 0 },
    { backend: "ort-webgpu", readBacks: 2, setup: expect.stringContaining("2 of 2 graphs captured") },
    { backend: "native", dispatches: null },
    { backend: "wasm", dispatches: null },
  ]);
  for (const { framesPerSecond, gflops } of rows)
    expect(gflops / framesPerSecond).toBeCloseTo((2 * 64 * 57_400) / 1e9, 4);
  expect(rows[0]).toMatchObject({ waits: 2, bytesMoved: expect.any(Number) });
  for (const { spread, speedUp, framesPerSecond } of rows) {
    expect(spread).toBeGreaterThanOrEqual(0);
    expect(speedUp).toBeCloseTo(framesPerSecond / rows[1].framesPerSecond);
  }
  expect(Object.keys(rows[0].kernelMilliseconds)).toContain("conv3x3");
});

describe("a failure is one line that names the cause, and leaves nothing behind", () => {
  const bad = scratchFolder(afterAll);
  copyFileSync(at("clip.mp4"), join(bad, "clip.mp4"));
  writeFileSync(join(bad, "empty.mp4"), "");
  writeFileSync(join(bad, "notes.txt"), "not a video\n".repeat(200));
  writeFileSync(join(bad, "cut.mp4"), readFileSync(at("clip.mp4")).subarray(0, 2000));
  ffmpeg("-f", "lavfi", "-i", "sine=d=0.1", join(bad, "sound.mp4"));
  mkdirSync(join(bad, "mixed"));
  for (const width of [8, 9]) makeClip(join(bad, "mixed", `${width}.png`), { width, height: 8, frames: 1, codec: [] });
  mkdirSync(join(bad, "huge"));
  for (const name of ["huge.zip", "huge/model.json"]) {
    writeFileSync(join(bad, name), "");
    truncateSync(join(bad, name), 1.5e9);
  }
  const before = readdirSync(bad);

  test.each([
    ["down missing.mp4 a.mp4", "missing.mp4 does not exist"],
    ["down empty.mp4 a.mp4", "empty.mp4 is empty"],
    ["down notes.txt a.mp4", "notes.txt is not a video file"],
    ["down cut.mp4 a.mp4", "cut.mp4 is cut off"],
    ["down sound.mp4 a.mp4", "sound.mp4 holds only audio"],
    ["down mixed a.mkv --model bicubic", "9.png is 9×8, but 8.png is 8×8"],
    ["down clip.mp4 cut.mp4", "cut.mp4 already exists; add --force"],
    ["down clip.mp4 ./clip.mp4 --force", "is the input itself"],
    ["down clip.mp4 nowhere/a.mp4", "the folder nowhere does not exist"],
    ["down clip.mp4 a.mp4 --codec lossless", "must end in .mkv"],
    ["down clip.mp4 a.mkv --qp 20", "not lossless"],
    ["down clip.mp4 a.mp4 --qp 60", "from 0 to 51"],
    ["down clip.mp4 a.mp4 --model selfc-codec --scale 4", "selfc-codec always scales by 2"],
    ["down clip.mp4 a.mp4 --model nope", 'there is no model "nope"'],
    ["down clip.mp4 a.mp4 --model notes.txt", "notes.txt is not a model package"],
    ["down clip.mp4 a.mp4 --model huge.zip", "huge.zip is larger than 1 GB"],
    ["down clip.mp4 a.mp4 --model huge", "model.json is larger than 1 MB"],
    ["down clip.mp4 a.mp4 --size 1KB", "clip.mp4 cannot be made 1.00 KB"],
    ["down clip.mp4 a.mp4 --size big", "'big' is invalid. It is not a size"],
    ["down clip.mp4 a.mkv --size 8MB", `--size needs ${listCodecs("or")}`],
    ["eval clip.mp4 --frames 3-7", "clip.mp4 has no frame 7"],
    ["eval clip.mp4 --codec lossless --effort fast", "--effort is for"],
    ["eval clip.mp4 --seed 1", "selfc-codec draws none"],
    ["eval clip.mp4 --svg notes.txt", "notes.txt already exists"],
    ["up clip.mp4 a.mkv", "clip.mp4 has no Rescale tag"],
    ["up ./clip.mp4 a.mkv", "use --model md-avsr (×3) or --model ristn (×4)"],
    ["up clip.mp4 a.mkv --model ristn --blur 1", "ristn is not"],
    ["up clip.mp4 a.mkv --model md-avsr --blur 4", "from 0 to 3"],
    ["down clip.mp4 cut.mp4 a.mp4", "the last path must be a folder"],
    ["down clip.mp4 mixed/clip.mkv out", "would both become out/clip.mp4"],
    ["down clip.mp4 cut.mp4 . --force", "is the input itself"],
    ["down clip.mp4 a.mp4 --model cleanup --adapt", "cleanup cannot"],
    ["down clip.mp4 a.mkv --adapt", `--adapt needs ${listCodecs("or")}`],
    ["down clip.mp4 a.mp4 --model live --scale 5", "live scales by at most 4"],
    ["down clip.mp4 a.mp4 --blur 1", "--blur is for --model md-avsr"],
    ["eval clip.mp4 --model auto", "--model auto chooses how to write a file"],
    ["bench --model lanczos", "lanczos has no network"],
  ])("%s", async (command, message) => {
    const { status, stdout, stderr } = await rescale(command.split(" "), { cwd: bad });
    const lines = stderr
      .trimEnd()
      .split("\n")
      .filter((line) => !/\d+\/\d+ frames/.test(line));
    expect({ status, stdout, lines }).toEqual({ status: 1, stdout: "", lines: [expect.stringContaining(message)] });
    expect(readdirSync(bad)).toEqual(before);
  });

  test("on a disk that takes no more", () => {
    const command = [
      process.execPath,
      join(ROOT, "apps/cli/rescale.js"),
      "down",
      wide,
      "a.mkv",
      "--model",
      "full-size",
    ];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", ...command], {
      cwd: bad,
      encoding: "utf8",
    });
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^rescale: .*(larger than this disk|too large)/m),
    });
    expect(readdirSync(bad)).toEqual(before);
  });

  test("on a signal to a command that works on several inputs at once", async () => {
    copyFileSync(DEMO, at("twin.mp4"));
    mkdirSync(at("lanes"));
    const running = rescale(["down", DEMO, "twin.mp4", "lanes", "--backend", "wasm"], { cwd });
    const lanes = Math.min(2, availableParallelism(), Math.max(1, Math.floor(totalmem() / 3e9)));
    const busy = () => readdirSync(at("lanes")).filter((name) => readdirSync(at("lanes", name)).length > 0);
    await vi.waitFor(() => expect(busy()).toHaveLength(lanes), { timeout: 120_000 });
    running.child.kill("SIGTERM");
    expect((await running).status).toBe(143);
    expect(readdirSync(at("lanes"))).toEqual([]);
  });

  test("on Ctrl-C", async () => {
    const running = rescale(["down", DEMO, "a.mkv"], { cwd: bad });
    // The scratch folder fills when the encoder starts.
    await vi.waitFor(() => expect(readdirSync(join(bad, readdirSync(bad)[0]))).not.toEqual([]), { timeout: 60_000 });
    running.child.kill("SIGINT");
    expect((await running).status).toBe(130);
    expect(readdirSync(bad)).toEqual(before);
  });
});

test("a network that sees the whole frame cannot take a large one exactly, and the report says so", async () => {
  writeFileSync(at("pooling.zip"), zipped(packageFiles("mimo-vrn", { id: "pooling", receptiveField: null })));
  const { info } = await modelNamed(at("pooling.zip"));
  const scores = [{ psnrY: 30, psnrRgb: 30, ssimY: 1, msSsimY: 1 }];
  const measurement = {
    model: info,
    encoding: LOSSLESS,
    scores,
    planeErrors: [{ y: 1, u: 1, v: 1 }],
    played: { scores, planeErrors: [{ y: 1, u: 1, v: 1 }] },
    fidelity: [],
    packets: [],
  };
  const notesAt = (width, height) =>
    buildReport({ video: { format: { width, height }, timing: steadyTiming(1, 25, 1) } }, {}, [measurement]).notes;
  expect([notesAt(1920, 1080), notesAt(3840, 2160)]).toEqual([[], [expect.stringContaining("not exact")]]);
});
