import { afterAll, expect, test } from "vitest";
import { demoFrames, largestDifference, noise } from "../../../testing/media.ts";
import { contextOf, framesOf, mimoVrn, runHalf, startBackend } from "../../../testing/pipeline.ts";
import { expectScoresOfScikitImage } from "../../../testing/reference.ts";
import { meterGpu } from "../../bench/src/meter.ts";
import { cut } from "../../core/src/backend/backend.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { restoreGroup, shrinkGroup } from "../../core/src/pipeline/method.ts";
import { bytesPerFrame, rgbaFormat } from "../../core/src/video/frame.ts";

const gpu = await startBackend("webgpu");
const cpu = await startBackend("wasm");
afterAll(() => gpu[Symbol.dispose]());

const SIZES = [
  { width: 1, height: 1 },
  { width: 2, height: 9 },
  { width: 19, height: 11 },
  { width: 32, height: 16 },
];

const opaqueNoise = (format) =>
  [1, 2, 3].map((seed) =>
    noise(bytesPerFrame(format), seed).map((value, i) => (format.layout === "rgba" && i % 4 === 3 ? 255 : value)),
  );

/** Float32 may round a half the other way. More than a few such values would mean a bias. */
async function expectAgreement(work) {
  const [actual, expected] = [await work(gpu), await work(cpu)].map((frames) => Buffer.concat(frames));
  expect(largestDifference(actual, expected)).toBeLessThanOrEqual(1);
  expect(actual.filter((value, i) => value !== expected[i]).length).toBeLessThanOrEqual(1 + actual.length / 200);
}

test.each([
  ["yuv420p", "bt709", false],
  ["yuv422p", "bt601", true],
  ["yuv444p", "bt2020", false],
])("%s in %s converts to the very bytes that the CPU gives, both ways", async (layout, matrix, fullRange) => {
  // Large enough to meet many values that lie near a half.
  for (const size of [...SIZES, { width: 300, height: 200 }]) {
    const yuv = { ...size, layout, depth: 8, matrix, fullRange };
    const rgba = rgbaFormat(size);
    for (const [from, to] of [
      [yuv, rgba],
      [rgba, { ...yuv, width: size.width + 2 }],
    ]) {
      const convert = (backend) => backend.download(backend.upload(opaqueNoise(from), from), to);
      expect(largestDifference(await convert(gpu), await convert(cpu))).toBe(0);
    }
  }
});

test("a YUV group keeps its planes exactly, and becomes RGB when it has to, on both backends", async () => {
  const yuv = { width: 19, height: 11, layout: "yuv444p", depth: 8, matrix: "bt601", fullRange: false };
  const frames = opaqueNoise(yuv);
  for (const backend of [gpu, cpu]) {
    const [kept, converted] = ["yuv", "rgb"].map((channels) =>
      cut(backend, backend.upload(frames, yuv, channels), yuv),
    );
    expect(kept.pixelFormat).toEqual({ channels: "yuv", depth: 8, matrix: "bt601", fullRange: false });
    expect(await backend.download(kept, yuv)).toEqual(frames);
    for (const to of [rgbaFormat(yuv), { ...yuv, matrix: "bt709" }])
      expect(await backend.download(kept, to)).toEqual(await backend.download(converted, to));
  }
});

test.each(["bicubic", "lanczos"])("%s scales as on the CPU", async (filter) => {
  for (const from of SIZES.map((size) => rgbaFormat(size))) {
    for (const to of [
      { width: 8, height: 4 },
      { width: 57, height: 33 },
    ]) {
      await expectAgreement((backend) =>
        framesOf(backend, backend.resample(backend.upload(opaqueNoise(from), from), to, filter)),
      );
    }
  }
});

test("areas are cut and pasted as on the CPU", () =>
  expectAgreement((backend) => {
    const format = rgbaFormat(SIZES[2]);
    const source = backend.upload(opaqueNoise(format), format);
    const target = cut(backend, source, { x: 3, y: 2, width: 20, height: 13 }, 5);
    backend.copy(source, { x: 1, y: 4 }, target, { x: 9, y: 5, width: 6, height: 3 });
    return framesOf(backend, target);
  }));

test("the scores agree with scikit-image and pytorch-msssim", () =>
  expectScoresOfScikitImage(async ({ first, second, border, ...size }) => {
    const [a, b] = [
      [second, first],
      [second, second],
    ].map((frames) => gpu.upload(frames, rgbaFormat(size)));
    const [same, different] = await gpu.measure(a, b, border);
    expect(same).toEqual({
      psnrY: 100,
      psnrRgb: 100,
      ssimY: expect.closeTo(1, 6),
      msSsimY: size.width < 176 ? null : expect.closeTo(1, 6),
    });
    return different;
  }));

test("scoring waits once, for all its scales", async () => {
  using group = gpu.allocate({ width: 176, height: 176 }, 1);
  using meter = meterGpu();
  expect((await gpu.measure(group, group, 0))[0].msSsimY).not.toBeNull();
  expect(meter.takeCounts().waits).toBe(1);
});

test("frames too small for a border or a window are scored as on the CPU", async () => {
  for (const format of SIZES.map((size) => rgbaFormat(size))) {
    const frames = opaqueNoise(format);
    const [[actual], [expected]] = await Promise.all(
      [gpu, cpu].map((backend) =>
        backend.measure(backend.upload([frames[0]], format), backend.upload([frames[1]], format), 4),
      ),
    );
    expect(actual).toEqual({
      psnrY: expect.closeTo(expected.psnrY, 3),
      psnrRgb: expect.closeTo(expected.psnrRgb, 3),
      ssimY: null,
      msSsimY: null,
    });
  }
});

test.each([
  [1, 1, 1],
  [37, 42, 5],
  [134, 7, 3],
])("the shipped model runs as in onnxruntime on %i×%i with %i frames", async (width, height, count) => {
  const format = rgbaFormat({ width, height });
  const frames = demoFrames(width, height, count);
  const down = (backend) =>
    shrinkGroup(backend.upload(frames, format), { ...mimoVrn, encoding: LOSSLESS }, contextOf(backend));
  await expectAgreement(async (backend) => framesOf(backend, await down(backend)));
  const small = await down(cpu);
  await expectAgreement(async (backend) => {
    const received = backend.upload(await framesOf(cpu, small), rgbaFormat(small));
    return framesOf(
      backend,
      await restoreGroup(received, { ...format, count }, { ...mimoVrn, encoding: LOSSLESS }, contextOf(backend)),
    );
  });
});

test("a cancel stops a run in its middle, and the next run is unharmed", async () => {
  const format = rgbaFormat({ width: 32, height: 32 });
  const down = (backend, signal) =>
    runHalf(mimoVrn, "down", backend.upload(demoFrames(32, 32, 5), format), backend, signal);
  await expect(
    runHalf(mimoVrn, "up", gpu.upload(demoFrames(32, 32, 5), format), gpu, AbortSignal.abort()),
  ).rejects.toThrow(/abort/i);
  await expectAgreement(async (backend) => framesOf(backend, await down(backend, new AbortController().signal)));
});

test("faulty GPU work is an error, never a black frame", async () => {
  using broken = await startBackend("webgpu");
  const group = broken.allocate(SIZES[2], 1);
  group.buffer.destroy();
  await expect(framesOf(broken, group)).rejects.toThrow("the GPU failed");
});
