// The kernels at 10 bits: the CPU's against plain arithmetic, and the GPU's against the CPU's.

import { afterAll, expect, test } from "vitest";
import { largestDifference, noise } from "../../../testing/media.ts";
import { modelNamed, runHalf, startBackend, startCpuBackend } from "../../../testing/pipeline.ts";
import { atDepth, channelOf } from "../../core/src/video/depth.ts";
import { pixelsOf, rgbaFormat, samplesOf, samplesPerFrame } from "../../core/src/video/frame.ts";
import { planeResampler } from "../../core/src/video/resample.ts";

const gpu = await startBackend("webgpu");
const cpu = await startCpuBackend();
afterAll(() => gpu[Symbol.dispose]());

const YUV = { width: 37, height: 33, layout: "yuv420p", depth: 10, matrix: "bt2020", fullRange: false };
const RGBA = rgbaFormat(YUV, 10);

function planes(format, seed) {
  const lower = noise(samplesPerFrame(format), seed + 100);
  const samples = Uint16Array.from(noise(lower.length, seed), (upper, at) => 4 * upper + (lower[at] % 4));
  return new Uint8Array(samples.buffer);
}

const channelsOf = (frame) =>
  [...pixelsOf(frame)].flatMap((pixel) => [0, 1, 2].map((own) => channelOf(pixel, own, 10)));
const asRgb = async (backend, group) => (await backend.download(group, rgbaFormat(group, 10))).flatMap(channelsOf);

test.each([
  [
    [64, 512, 512],
    [0, 0, 0],
  ],
  [
    [940, 512, 512],
    [1023, 1023, 1023],
  ],
  [
    [503, 512, 512],
    [513, 513, 513],
  ],
  [
    [294, 387, 960],
    [1023, 0, 0],
  ],
])("%j in BT.2020 is %j", async (yuv, rgb) => {
  const format = { ...YUV, width: 1, height: 1, layout: "yuv444p" };
  const group = cpu.upload([new Uint8Array(Uint16Array.from(yuv).buffer)], format);
  expect(largestDifference(await asRgb(cpu, group), rgb)).toBeLessThanOrEqual(1);
  expect([...samplesOf((await cpu.download(group, format))[0], format)]).toEqual(yuv);
});

test("planes are scaled as at 8 bits, with finer levels", () => {
  const from = { ...YUV, depth: 8 };
  const frame = noise(samplesPerFrame(from), 1).map((value) => 64 + (value >> 1));
  const scaled = (own, format) =>
    planeResampler(format, { ...format, width: 59, height: 50 }, "lanczos", { width: 37 / 59, height: 33 / 50 })(own);
  const deep = samplesOf(scaled(atDepth(frame, from, 10), YUV), YUV);
  expect(
    largestDifference(
      deep,
      Uint16Array.from(scaled(frame, from), (value) => 4 * value),
    ),
  ).toBe(2);
});

test.each(["yuv420p", "yuv422p", "yuv444p"])(
  "%s converts to the very values that the CPU gives, both ways",
  async (layout) => {
    const format = { ...YUV, layout };
    const convert = async (backend) => {
      const group = backend.upload([planes(format, 1), planes(format, 2)], format);
      return [...(await backend.download(group, RGBA)), ...(await backend.download(group, format))];
    };
    expect(largestDifference(await convert(gpu), await convert(cpu))).toBe(0);
  },
);

test.each([
  ["scaling", (backend, group) => backend.resample(group, { width: 50, height: 21 }, "lanczos")],
  ["a network", async (backend, group) => runHalf(await modelNamed("mimo-vrn@1"), "down", group, backend)],
])("%s is within one level of the CPU's", async (_, work) => {
  const made = async (backend) => asRgb(backend, await work(backend, backend.upload([planes(YUV, 1)], YUV)));
  expect(largestDifference(await made(gpu), await made(cpu))).toBeLessThanOrEqual(1);
});

test("scores are those of the CPU, and of the definition", async () => {
  const groupsOn = (backend) => [1, 2].map((seed) => backend.upload([planes(YUV, seed)], YUV));
  const [onGpu] = await gpu.measure(...groupsOn(gpu), 0);
  const [onCpu] = await cpu.measure(...groupsOn(cpu), 0);
  const [first, second] = await Promise.all(groupsOn(cpu).map((group) => asRgb(cpu, group)));
  const error = first.reduce((sum, value, at) => sum + (value - second[at]) ** 2, 0) / first.length;
  expect(onCpu.psnrRgb).toBeCloseTo(10 * Math.log10(1023 ** 2 / error), 3);
  for (const metric of ["psnrY", "psnrRgb", "ssimY"]) expect(onGpu[metric]).toBeCloseTo(onCpu[metric], 3);
});
