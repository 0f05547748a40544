import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import {
  decodeRgba,
  ffmpeg,
  H264,
  largestDifference,
  makeClip,
  probe,
  ROOT,
  scratchFolder,
} from "../../../testing/media.ts";
import { packWeights } from "../../core/src/model/weight-change.ts";
import { packRuns } from "../../core/src/pipeline/packed-runs.ts";
import { readTag } from "../../core/src/pipeline/tag.ts";
import { frameEdges } from "../../core/src/video/timing.ts";
import { restore, shrink } from "../../rescale/src/index.ts";
import { createRenderer, HEADER_BYTES, planeBufferOf, planeBytes, planFor } from "../src/gpu/index.ts";
import { startDevice } from "./device.ts";
import { withSets } from "./with-sets.ts";

const scratch = scratchFolder(afterAll);
const CODING = { matrix: "bt709", fullRange: false };
const ADAPTED = join(ROOT, "testing/exports/live-1.adapted.hevc.mp4");
const device = await startDevice();
afterAll(() => device.destroy());

/** One frame, as RGBA. */
async function render(small, format, { frame = 0, ...options } = {}) {
  const { video, format: container } = probe(small);
  const coded = { width: video.width, height: video.height };
  const plan = planFor(container.tags.comment, coded, CODING, 1);
  const { layout, header } = planeBufferOf(coded, format);
  const stored = format === "NV12" ? ["-vf", "scale=in_range=tv:out_range=tv", "-pix_fmt", "nv12"] : [];
  let rows = ffmpeg("-i", small, ...stored, "-vsync", 0, "-f", "rawvideo", "-").subarray(
    1.5 * frame * coded.width * coded.height,
  );
  const bytes = new Uint8Array(planeBytes(coded));
  for (const [plane, { offset, stride }] of layout.entries()) {
    const width = plane > 0 && format === "I420" ? coded.width / 2 : coded.width;
    for (let row = 0; row < coded.height / (plane > 0 ? 2 : 1); row++, rows = rows.subarray(width))
      bytes.set(rows.subarray(0, width), offset + row * stride);
  }
  const renderer = await createRenderer(device, plan, "rgba8unorm");
  device.queue.writeBuffer(renderer.planes, 0, header);
  device.queue.writeBuffer(renderer.planes, HEADER_BYTES, bytes);
  const { width, height } = plan.size;
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: plan.size, format: "rgba8unorm", usage });
  const bytesPerRow = 256 * Math.ceil(width / 64);
  const buffer = device.createBuffer({
    size: bytesPerRow * height,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  const encoder = device.createCommandEncoder();
  renderer.render(encoder, texture, options);
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, plan.size);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const padded = new Uint8Array(buffer.getMappedRange());
  return Uint8Array.from(
    { length: 4 * width * height },
    (_, at) => padded[Math.floor(at / 4 / width) * bytesPerRow + (at % (4 * width))],
  );
}

async function restoredBy(small, exit) {
  return decodeRgba((await restore(small, join(scratch, "up.mkv"), { exit, force: true })).file);
}

function expectAlike(ours, frames, frame = 0) {
  const theirs = frames.subarray(frame * ours.length, (frame + 1) * ours.length);
  // A level of U is two of blue, and its features are halves.
  expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(4);
  // `up` rounds chroma once more on its way to RGB, which moves a quarter of the values by a level.
  const meanOf = (measure) => ours.reduce((sum, value, at) => sum + measure(value - theirs[at]), 0) / ours.length;
  expect(meanOf(Math.abs)).toBeLessThan(0.3);
  expect(Math.abs(meanOf(Number))).toBeLessThan(0.05);
}

async function oddSized(model, scale, frames = 1) {
  const codec = [...H264, "-pix_fmt", "yuv444p"];
  const clip = makeClip(join(scratch, "clip.mp4"), { width: 67, height: 45, frames, codec });
  return (await shrink(clip, join(scratch, "small.mp4"), { model, scale, adapt: false, force: true })).file;
}

test("version 1 gives an odd-sized frame as rescale up does, at ×1.5 from NV12", async () => {
  const small = await oddSized("live@1", 1.5);
  expectAlike(await render(small, "NV12"), await restoredBy(small));
});

test("so it does with a file that carries weights", async () =>
  expectAlike(await render(ADAPTED, "I420"), await restoredBy(ADAPTED)));

test("so does version 2, adapted, at ×3 from I420 and at both exits", async () => {
  const small = withSets(await oddSized("live@2", 3), join(scratch, "adapted.mp4"), [{ start: 0, set: 0 }]);
  const light = await restoredBy(small, "light");
  const full = await restoredBy(small);
  expect(largestDifference(light, full)).toBeGreaterThan(4);
  expectAlike(await render(small, "I420", { depth: 0 }), light);
  expectAlike(await render(small, "I420"), full);
});

const STRETCHES = [0, 1, 0].map((set, start) => ({ start, set }));

test.each([
  ["live@1", "full", 0],
  ["live@2", "light", 0],
  ["live@2", "full", 1],
])("with two sets of weights, %s gives each frame its own at the %s exit", async (model, exit, depth) => {
  const small = withSets(await oddSized(model, 2, 3), join(scratch, "sets.mp4"), STRETCHES);
  const theirs = await restoredBy(small, exit);
  const times = frameEdges(readTag(probe(small).format.tags).source.timing).slice(0, -1);
  for (const [frame, seconds] of times.entries())
    expectAlike(await render(small, "I420", { frame, depth, seconds }), theirs, frame);
  expect(times).toHaveLength(3);
});

test("a GPU without room for the full exit keeps the light one, and one without room for that says so", async () => {
  const { video, format } = probe(withSets(await oddSized("live@2", 2, 3), join(scratch, "sets.mp4"), STRETCHES));
  const plan = planFor(format.tags.comment, video, CODING, 1);
  const exitsWith = async (changes) => {
    const get = (_, name) => changes[name] ?? device[name].bind?.(device) ?? device[name];
    return (await createRenderer(new Proxy({}, { get }), plan, "rgba8unorm")).exits.map(({ name }) => name);
  };
  const bindingsOf = (bytes) => ({ limits: { maxBufferSize: 2 ** 28, maxStorageBufferBindingSize: bytes } });
  let scopes = 0;
  const popErrorScope = async () =>
    (await device.popErrorScope()) ?? (++scopes > 1 ? new Error("out of memory") : null);
  expect(await exitsWith({})).toEqual(["light", "full"]);
  expect(await exitsWith(bindingsOf(40_000))).toEqual(["light"]);
  expect(await exitsWith({ popErrorScope })).toEqual(["light"]);
  await expect(exitsWith(bindingsOf(10_000))).rejects.toMatchObject({ reason: "gpu-error" });
});

test("a frame's set follows a variable frame rate, a late start and a time that was rounded down", () => {
  const { video, format } = probe(ADAPTED);
  const tag = JSON.parse(format.tags.comment.slice("rescale:".length));
  const sets = [1, 0.5].map((step) => ({ step, levels: new Int8Array(11_318) }));
  const weights = packWeights({ sets, stretches: [0, 1, 0].map((set, index) => ({ start: 400 * index, set })) });
  const planWith = (timing) =>
    planFor(`rescale:${JSON.stringify({ ...tag, weights, source: { ...tag.source, timing } })}`, video, CODING, 1);
  // Two frames take 0.1 s, so the stretches start at 1 s, 21 s and 41 s.
  const runs = packRuns(Array.from({ length: 1000 }, (_, frame) => [1, 1 + (frame % 2)]));
  const { changeAt } = planWith({ timescale: 30, start: 30, runs }).network;
  const times = [0, 20.99, 20.9995, 40.99, 41, 99];
  expect(times.map((seconds) => changeAt(seconds).step)).toEqual([1, 1, 0.5, 0.5, 1, 1]);
  expect(() => planWith({ timescale: 30, start: 0, runs: "?" })).toThrow("its timing is damaged");
});

test("a frame is shown in the range and with the gamma of its look", async () => {
  const full = await render(ADAPTED, "I420", { look: { ...CODING, fullRange: true } });
  const apple = await render(ADAPTED, "I420", { look: { ...CODING, appleGamma: true } });
  const errors = [];
  for (let at = 0; at < full.length; at += 4) {
    const [red, green, blue] = full.subarray(at, at + 3);
    const isMidGrey = green > 60 && green < 200 && Math.max(Math.abs(red - green), Math.abs(blue - green)) < 20;
    if (isMidGrey) errors.push(apple[at + 1] - 255 * (1.055 * ((green - 16) / 219) ** (1.961 / 2.4) - 0.055));
  }
  expect(errors.length).toBeGreaterThan(20);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1.5);
});

test("a tag that the player cannot follow gives its reason", () => {
  const { video, format } = probe(ADAPTED);
  const tag = JSON.parse(format.tags.comment.slice("rescale:".length));
  const reasonFor = (change, coded = video) => {
    try {
      planFor(`rescale:${JSON.stringify({ ...tag, ...change })}`, coded, CODING, 1);
    } catch ({ reason }) {
      return reason;
    }
  };
  expect(reasonFor({})).toBeUndefined();
  expect(reasonFor({ format: 5 })).toBe("unsupported-model");
  expect(reasonFor({ model: { ...tag.model, hash: "0" } })).toBe("unsupported-model");
  expect(reasonFor({ weights: tag.weights.slice(8) })).toBe("bad-tag");
  expect(reasonFor({ source: null })).toBe("bad-tag");
  expect(reasonFor({ source: { ...tag.source, width: 1e6 } })).toBe("bad-tag");
  expect(reasonFor({}, { width: 640, height: 360 })).toBe("bad-tag");
});
