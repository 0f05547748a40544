import { readFileSync } from "node:fs";
import { motionBetween, vmafFeatures, vmafScore } from "@rescale/metrics";
import { afterAll, describe, expect, test } from "vitest";
import { DEMO, ffmpeg, largestDifference, probe } from "../../../testing/media.ts";
import { startBackend, startCpuBackend } from "../../../testing/pipeline.ts";
import { hasShared, ON_OTHER_ADAPTER, sharedPath } from "../../../testing/shared.ts";

const gpu = await startBackend("webgpu");
const cpu = await startCpuBackend();
afterAll(() => gpu[Symbol.dispose]());

function lumasOf(file, { width, height }, filter = "null") {
  const bytes = ffmpeg(
    "-i",
    file,
    "-vf",
    `extractplanes=y,${filter}`,
    "-fps_mode",
    "passthrough",
    "-f",
    "rawvideo",
    "-",
  );
  const length = width * height;
  return Array.from(
    { length: bytes.length / length },
    (_, frame) => new Uint8Array(bytes.subarray(frame * length, (frame + 1) * length)),
  );
}

const featuresOn = async (backend, reference, distorted, size) =>
  (await backend.measureVmaf(reference, distorted, { ...size, depth: 8 })).map((sums) => vmafFeatures(sums, size));

test.each([
  [32, 32],
  [75, 41],
  [131, 150],
  [178, 64],
])("at %i×%i, the kernels give the CPU's features, and NEG ignores sharpening", async (width, height) => {
  const size = { width, height };
  const crop = `trim=end_frame=2,crop=${width}:${height}:300:130`;
  const [reference, sharpened] = [crop, `${crop},unsharp=5:5:1`].map((filter) => lumasOf(DEMO, size, filter));
  const onGpu = await featuresOn(gpu, reference, sharpened, size);
  const onCpu = await featuresOn(cpu, reference, sharpened, size);
  const flat = (frames) => frames.flat().flatMap(({ adm, vif }) => [adm, ...vif]);
  expect(largestDifference(flat(onGpu), flat(onCpu))).toBeLessThan(2e-3);
  const [vmaf, neg] = onCpu[0].map((features) => vmafScore(features, 0));
  expect(neg).toBeLessThan(Math.min(vmaf - 3, 97));
});

test("at 10 bits, samples count a quarter each and keep their fraction, on both backends", async () => {
  const size = { width: 75, height: 41 };
  const crop = "trim=end_frame=1,crop=75:41:300:130";
  const [[reference], [blurred]] = [crop, `${crop},gblur`].map((filter) => lumasOf(DEMO, size, filter));
  const deep = (luma, lower = () => 0) =>
    new Uint8Array(Uint16Array.from(luma, (value, at) => 4 * value + lower(at)).buffer);
  const scoreOn = async (backend, first, second, depth) =>
    vmafScore(vmafFeatures((await backend.measureVmaf([first], [second], { ...size, depth }))[0], size)[0], 0);
  const stripes = (at) => (at % 4 < 2 ? 3 : 0);
  for (const backend of [cpu, gpu]) {
    const shallow = await scoreOn(backend, reference, blurred, 8);
    expect(await scoreOn(backend, deep(reference), deep(blurred), 10)).toBeCloseTo(shallow, 4);
    const same = await scoreOn(backend, deep(reference), deep(reference), 10);
    expect(await scoreOn(backend, deep(reference, stripes), deep(reference), 10)).toBeLessThan(same - 0.01);
  }
});

const pairs = hasShared("data/vmaf") ? JSON.parse(readFileSync(sharedPath("data/vmaf/expected.json"), "utf8")) : [{}];

const backends = ON_OTHER_ADAPTER ? { GPU: gpu } : { CPU: cpu, GPU: gpu };

describe.runIf(hasShared("data/vmaf")).each(Object.entries(backends))("on the %s", (_, backend) => {
  test.each(pairs)("$distorted scores as in libvmaf", async (pair) => {
    const { width, height } = probe(sharedPath(`data/vmaf/${pair.reference}`)).video;
    const size = { width, height };
    const [reference, distorted] = [pair.reference, pair.distorted].map((name) =>
      lumasOf(sharedPath(`data/vmaf/${name}`), size),
    );
    const motions = reference.map((data, frame) =>
      motionBetween({ ...size, data: reference[frame - 1] ?? data }, { ...size, data }),
    );
    const features = await featuresOn(backend, reference, distorted, size);
    for (const [variant, name] of ["vmaf", "vmaf_neg"].entries()) {
      const errors = pair.frames.map(
        (expected, frame) =>
          vmafScore(features[frame][variant], Math.min(...motions.slice(frame, frame + 2))) - expected[name],
      );
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.3);
      expect(Math.abs(errors.reduce((sum, error) => sum + error) / errors.length)).toBeLessThan(0.1);
    }
  });
});
