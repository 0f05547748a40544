import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { measureMethod } from "../../../packages/analysis/src/measure/round-trip.ts";
import { Sweep } from "../../../packages/analysis/src/measure/sweep.ts";
import { LOSSLESS } from "../../../packages/core/src/media/encoding.ts";
import { Catalogue } from "../../../packages/core/src/model/catalogue.ts";
import { RescaleError } from "../../../packages/core/src/support/errors.ts";
import { ffmpeg, H264, makeClip, probe, ROOT, scratchFolder } from "../../../testing/media.ts";
import {
  contextOf,
  HEVC,
  lossy,
  mimoVrn,
  modelNamed,
  nativeMedia,
  startCpuBackend,
} from "../../../testing/pipeline.ts";
import { createEngine } from "../src/engine/engine.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const path = makeClip(join(scratch, "clip.mkv"), { width: 32, height: 24, frames: 18 });
const settings = (encoding) => ({ model: "mimo-vrn", backend: "wasm", encoding });

/** The engine on native ffmpeg, whose files are paths. `runs` lists the model's runs. */
function start(onStatus = (_status) => {}, others = []) {
  const runs = [];
  const statuses = [];
  const started = [];
  const prepared = [];
  const run = vi.fn((direction, half, ...rest) => {
    runs.push(direction);
    return half.run(...rest);
  });
  const watched = (direction, half) => ({ ...half, run: (...rest) => run(direction, half, ...rest) });
  const model = { ...mimoVrn, shrinker: watched("down", mimoVrn.shrinker), restorer: watched("up", mimoVrn.restorer) };
  const engine = createEngine(
    async () => new Catalogue([model, ...others]),
    media,
    (choice, models, onFallback) => {
      started.push(choice);
      prepared.push(models.map(({ info }) => info.id));
      if (choice === "auto") onFallback("the kernels lack Erf");
      return startCpuBackend();
    },
    (status) => {
      statuses.push(status);
      onStatus(status);
    },
  );
  const until = (activity) =>
    vi.waitFor(() => expect(statuses.at(-1).activity, statuses.at(-1).error).toBe(activity), { timeout: 120_000 });
  return { engine, run, runs, started, prepared, statuses, until };
}

const unbroken = start().engine.foreground.process(path, settings(HEVC));

test.each([LOSSLESS, HEVC])("through $codec, its report is the CLI's", async (setting) => {
  const { engine, until } = start();
  await engine.project.open(path, settings(setting));
  engine.scheduler.seek(11);
  await until("done");

  const context = contextOf(await startCpuBackend(), media);
  const clip = await media.open(path, undefined);
  const sweep = new Sweep(clip, { models: [mimoVrn], encodings: [setting], equalBytes: true });
  while (sweep.pending().length > 0) await sweep.measureNext(context);
  expect(engine.reports.methods()).toEqual(sweep.report(context.backend));
});

test("the frames at the playhead come first, then those after it", async () => {
  const { engine, statuses, until } = start();
  await engine.project.open(path, settings(LOSSLESS));
  engine.scheduler.seek(11);
  await until("done");
  const groups = statuses.map(({ results }) => [0, 5, 10, 15].map((frame) => Number(results.restored[frame])).join(""));
  expect([...new Set(groups)]).toEqual(["0000", "0010", "0011", "1011", "1111"]);
});

test("through HEVC the playhead gets a preview, which is marked and never scored", async () => {
  const { engine, statuses, until } = start(
    ({ progress }) => progress?.task === "Shrinking" && engine.scheduler.cancel(),
  );
  await engine.project.open(path, settings(HEVC));
  await until("cancelled");
  expect(await engine.project.pictures(0)).toMatchObject({
    preview: true,
    frames: { restored: { width: 32 } },
  });
  expect(statuses.at(-1).results.series.flatMap(({ scores }) => scores.filter(Boolean))).toEqual([]);
});

test("the baselines get the model's bytes, and the picture stays in view meanwhile", async () => {
  const seen = [];
  const { engine, statuses, until } = start(() => seen.push(engine.project.pictures(0)));
  await engine.project.open(
    makeClip(join(scratch, "larger.mkv"), { width: 128, height: 96, frames: 10 }),
    settings(HEVC),
  );
  await until("done");
  const [ours, ...baselines] = engine.reports.methods().results;
  expect(baselines.map(({ bytes }) => Math.abs(bytes / ours.bytes - 1) <= 0.03)).toEqual([true, true]);
  expect(statuses.at(-1).results.overview.verdicts.psnrY.standings[0].sentence).toMatch(/^At the same .*plain HEVC/);
  const shown = (await Promise.all(seen)).map(({ frames }) => Number(frames.restored !== undefined));
  expect(shown.join("")).toMatch(/^0*1+$/);
});

test("a long clip is tried on a sample, in its place, and that is never exported as the clip", async () => {
  const { engine, statuses, until } = start();
  const long = makeClip(join(scratch, "long.mkv"), {
    width: 32,
    height: 24,
    frames: 30,
    filter: "loop=3:30,setpts=N/25/TB",
  });
  await engine.project.open(long, { ...settings(LOSSLESS), model: "lanczos-x2", sample: 100 });
  await until("done");
  expect(statuses.at(-1)).toMatchObject({
    results: { span: { start: 50, count: 70 } },
    wholeSeconds: expect.any(Number),
  });
  expect(engine.reports.methods().clip).toMatchObject({ firstFrame: 50, frames: 70 });
  expect(Object.keys((await engine.project.pictures(0)).frames)).toEqual(["source"]);

  const { overview } = statuses.at(-1).results;
  const cancelled = engine.foreground.exportVideo("small");
  engine.scheduler.cancel();
  expect(await cancelled).toBeUndefined();
  expect(statuses.at(-1).results.overview).toBe(overview);
  expect(probe(await engine.foreground.exportVideo("small")).video.times).toHaveLength(120);
});

test("stopped learning outlasts other audio and tags, and goes on from its weights", async () => {
  const firstGains = [];
  const { engine, statuses, until } = start(
    ({ learning }) => {
      if (!learning || firstGains.includes(learning.gains)) return;
      if (learning.gains.length === 1) firstGains.push(learning.gains);
      if (firstGains.length > 1 || learning.gains.length > 3) engine.learning.stop();
    },
    [await modelNamed("live@1")],
  );
  // Text has much to teach.
  const clip = join(scratch, "learnt.mp4");
  const inputs = ["-i", join(ROOT, "public/example-screen.mp4"), "-f", "lavfi", "-i", "sine=d=0.4"];
  ffmpeg(...inputs, "-vf", "crop=256:128", "-frames:v", 10, ...H264, "-metadata", "location=+48.8577+002.2950/", clip);
  const own = { ...settings(lossy({ codec: "h264", qp: 10 })), model: "live@1-x2", adapt: true };
  async function exported() {
    await until("done");
    const { format, audio, video } = probe(await engine.foreground.exportVideo("small"));
    const { location, comment } = format.tags;
    return { extras: [Boolean(location), Boolean(audio)], picture: [comment, video.hashes] };
  }
  await engine.project.open(clip, { ...own, keepLocation: true });
  const first = await exported();
  await engine.project.configure({ ...own, audio: "none" });
  const second = await exported();
  expect([first.extras, second.extras]).toEqual([
    [true, true],
    [false, false],
  ]);
  expect(second.picture).toEqual(first.picture);
  expect(firstGains).toHaveLength(1);
  expect(statuses.at(-1).results.canLearnOn).toBe(true);

  await engine.project.learnOn();
  await until("done");
  // Learning is seeded, so a new start would repeat the first gain.
  expect(firstGains[1][0]).toBeGreaterThan(firstGains[0][0]);
});

test("a change of codec shrinks nothing again, and an export restores nothing again", async () => {
  const { engine, runs, until } = start();
  await engine.project.open(path, settings(LOSSLESS));
  await until("done");
  runs.length = 0;
  await engine.project.configure(settings(HEVC));
  await until("done");
  expect(probe(await engine.foreground.exportVideo("restored.mkv")).video.times).toHaveLength(18);
  expect(runs).toEqual(["up", "up", "up", "up"]);
});

const PQ = { pix_fmt: "yuv420p10le", color_transfer: "smpte2084" };
const SDR = { pix_fmt: "yuv420p", color_transfer: "bt709" };
const makePq = () =>
  makeClip(join(scratch, "pq.mkv"), {
    width: 64,
    height: 48,
    frames: 3,
    codec: ["-c:v", "ffv1", "-pix_fmt", PQ.pix_fmt, "-color_trc", PQ.color_transfer, "-color_primaries", "bt2020"],
  });

test("the caches hold HDR exactly: an export from them is the one that its file restores to", async () => {
  const { engine, runs, until } = start();
  const pixelsOf = (file) => ffmpeg("-i", file, "-pix_fmt", "gbrp10le", "-f", "rawvideo", "-");
  await engine.project.open(makePq(), settings(LOSSLESS));
  await until("done");
  runs.length = 0;
  const recalled = await engine.foreground.exportVideo("restored.mkv");
  const small = await engine.foreground.exportVideo("small");
  expect(runs).toEqual([]);
  expect(probe(recalled).video).toMatchObject({ pix_fmt: "gbrp10le", color_transfer: PQ.color_transfer });
  const { file } = await start().engine.foreground.process(small, { ...settings(LOSSLESS), sdr: true });
  expect(probe(file).video).toMatchObject(SDR);
  await engine.project.open(small, settings(LOSSLESS));
  expect(pixelsOf(await engine.foreground.exportVideo("restored.mkv")).equals(pixelsOf(recalled))).toBe(true);
});

test("the codec decides what becomes of HDR: in the viewer, a sweep, a fit and the queue", async () => {
  const { engine, until } = start();
  const clip = makePq();
  const h264 = { ...HEVC, codec: "h264" };
  const plain = (encoding) => ({ ...settings(encoding), model: "lanczos-x2" });
  const exported = async () => probe(await engine.foreground.exportVideo("small")).video;
  await engine.project.open(clip, plain(h264));
  expect(await exported()).toMatchObject(SDR);
  await engine.project.configure(plain(HEVC));
  expect(await exported()).toMatchObject(PQ);

  await engine.sweeps.start({ models: ["full-size"], encodings: [h264], range: { start: 0, count: 1 } });
  await until("done");
  expect(engine.reports.methods("curves").notes.join()).toContain("tone-mapped");
  expect(engine.reports.methods().notes.join()).not.toContain("tone-mapped");

  const queued = await engine.foreground.process(clip, plain(h264));
  expect(probe(queued.file).video).toMatchObject(SDR);
  expect(queued.notes.join()).toContain("tone-mapped");
  for (const [encoder, expected] of [
    [HEVC, PQ],
    [h264, SDR],
  ]) {
    const target = { mode: "size", value: 8000 };
    const { file } = await engine.foreground.fit({ target, audience: "any-player", settings: encoder });
    expect(probe(file).video).toMatchObject(expected);
  }
});

test("after a fault it says why, keeps what is done, and goes on when asked", async () => {
  let failed = false;
  const { engine, run, statuses, until } = start(({ results }) => {
    if (failed || !results.restored[0]) return;
    failed = true;
    run.mockRejectedValueOnce(new Error("something broke"));
  });
  await engine.project.open(path, settings(LOSSLESS));
  await until("failed");
  expect(statuses.at(-1).error).toBe("something broke");
  expect(statuses.at(-1).results.restored.filter(Boolean)).toHaveLength(5);
  engine.scheduler.resume();
  await until("done");
  expect(statuses.at(-1).results.complete).toBe(true);
});

test("a backend that is lost is started again, then left for the CPU, and that is said", async () => {
  const { engine, run, started, statuses, until } = start();
  for (const _ of [1, 2]) run.mockRejectedValueOnce(new RescaleError("backend-lost", "the GPU was lost"));
  await engine.project.open(path, { ...settings(LOSSLESS), backend: "auto" });
  await until("done");
  expect(started).toEqual(["auto", "auto", "wasm"]);
  expect(statuses.at(-1)).toMatchObject({
    recovery: expect.stringContaining("the GPU was lost"),
    results: { complete: true },
  });
});

test("why auto passed over a backend is said for as long as the other one runs", async () => {
  const { engine, statuses, until } = start();
  for (const [change, fallbacks] of [
    [{ backend: "auto" }, ["the kernels lack Erf"]],
    [{ backend: "wasm" }, []],
  ]) {
    await engine.project.open(path, { ...settings(LOSSLESS), job: "files", ...change });
    await until("done");
    expect(statuses.at(-1).fallbacks).toEqual(fallbacks);
  }
});

test("a sweep whose network the running backend refuses gets a backend that was chosen for it", async () => {
  const { engine, run, prepared, statuses, until } = start();
  await engine.project.open(path, { ...settings(LOSSLESS), job: "files", backend: "auto" });
  await until("done");
  run.mockRejectedValueOnce(new RescaleError("unsupported-graph", "the kernels lack Erf"));
  await engine.sweeps.start({ models: ["mimo-vrn"], encodings: [lossy({ qp: 40 })], range: { start: 0, count: 1 } });
  await until("done");
  expect(prepared).toEqual([[], ["mimo-vrn"]]);
  expect(statuses.at(-1).curves.pointsLeft).toBe(0);
});

test.each(["Previewing", "Shrinking", "Encoding", "Restoring", "Scoring"])(
  "a cancel while %s loses nothing",
  async (stage) => {
    let armed = true;
    const { engine, until } = start(({ activity, progress }) => {
      if (!armed || activity !== "working" || !progress?.task.startsWith(stage)) return;
      armed = false;
      setTimeout(() => engine.scheduler.cancel());
    });
    await engine.project.open(path, settings(HEVC));
    await until("cancelled");
    engine.scheduler.resume();
    await until("done");
    expect(engine.reports.methods().results).toEqual((await unbroken).report.results);
  },
);

test("a second clip in mid-run replaces the first, and a bad one leaves it", async () => {
  const { engine, until } = start();
  await engine.project.open(path, settings(HEVC));
  await engine.project.open(
    makeClip(join(scratch, "other.mkv"), { width: 16, height: 8, frames: 2 }),
    settings(LOSSLESS),
  );
  await expect(engine.project.open(join(scratch, "missing.mkv"), settings(LOSSLESS))).rejects.toThrow();
  await until("done");
  expect(engine.reports.methods().clip).toMatchObject({ width: 16, frames: 2 });
});

test("a rival, or a setting that was there before, runs the model no more", async () => {
  const { engine, runs, until } = start();
  for (const [index, change] of [{}, { encoding: HEVC }, { rival: "lanczos-x2" }].entries()) {
    runs.length = 0;
    await (index
      ? engine.project.configure({ ...settings(LOSSLESS), ...change })
      : engine.project.open(path, settings(LOSSLESS)));
    await until("done");
  }
  expect(runs).toEqual([]);
  expect(engine.reports.methods().results).toHaveLength(5);
});

test("a sweep outlasts a change of the viewer's settings, and scores the range alone", async () => {
  const { engine, statuses, until } = start();
  await engine.project.open(path, { ...settings(LOSSLESS), model: "bicubic-x4" });
  const request = {
    models: ["lanczos-x2"],
    encodings: [46, 51].map((qp) => lossy({ qp })),
    range: { start: 6, count: 4 },
  };
  expect(await engine.sweeps.seconds(request)).toBeGreaterThan(0);
  engine.scheduler.enter("curves");
  await engine.sweeps.start(request);
  await engine.project.configure({ ...settings(HEVC), model: "full-size" });
  await until("done");
  await engine.project.configure({ ...settings(HEVC), model: "full-size", backend: "native" });
  await until("done");

  expect([...new Set(statuses.map(({ curves }) => curves?.points.length ?? 0))]).toEqual([0, 1, 2, 3, 4]);
  expect(statuses.at(-1)).toMatchObject({ curves: { pointsLeft: 0, secondsLeft: 0 }, results: { complete: true } });
  const { clip, results, complete, summary } = engine.reports.methods("curves", "ssimY");
  expect([complete, summary]).toEqual([true, expect.stringMatching(/By SSIM-Y, /)]);
  expect(clip).toMatchObject({ firstFrame: 6, frames: 4 });
  expect(results[0].frames.map(({ frame, time }) => [frame, time])).toEqual([6, 7, 8, 9].map((n) => [n, n / 25]));
});

test("a cancelled sweep's report says that it is partial, and names no winner", async () => {
  let armed = true;
  const { engine, until } = start(({ curves }) => {
    if (!armed || curves?.points.length !== 4) return;
    armed = false;
    engine.scheduler.cancel();
  });
  await engine.project.open(path, { ...settings(LOSSLESS), model: "bicubic-x4" });
  engine.scheduler.enter("curves");
  await engine.sweeps.start({
    models: ["lanczos-x2"],
    encodings: [40, 46, 51].map((qp) => lossy({ qp })),
    range: { start: 0, count: 2 },
  });
  await until("cancelled");
  expect(engine.reports.methods("curves")).toMatchObject({
    complete: false,
    summary: null,
    saving: null,
    verdict: { winner: null, sentences: [] },
    notes: ["The sweep is not complete: 4 of 6 points were measured"],
  });
});

test("a rival with a window of frames scores as in the CLI, wherever the work starts", async () => {
  const rival = await modelNamed("lstm-vrn");
  const { engine, until } = start(undefined, [rival]);
  await engine.project.open(path, { ...settings(LOSSLESS), rival: "lstm-vrn" });
  engine.scheduler.seek(11);
  await until("done");

  const context = contextOf(await startCpuBackend(), media);
  const expected = await measureMethod(
    await media.open(path, undefined),
    { ...rival, encoding: LOSSLESS },
    { border: 4 },
    context,
  );
  expect(engine.reports.methods().results.at(-1).frames).toMatchObject(expected.scores);
  expect((await engine.project.pictures(11)).frames.rival).toMatchObject({ width: 32 });
});
