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
import { restore, shrink } from "../../rescale/src/index.ts";
import { createRenderer, HEADER_BYTES, planeBufferOf, planeBytes, planFor } from "../src/gpu/index.ts";
import { startDevice } from "./device.ts";

const scratch = scratchFolder(afterAll);
const CODING = { matrix: "bt709", fullRange: false };
const ADAPTED = join(ROOT, "testing/exports/live-1.adapted.hevc.mp4");
const device = await startDevice();
afterAll(() => device.destroy());

/** The first frame, as RGBA. */
async function render(small, format, look) {
  const { video, format: container } = probe(small);
  const coded = { width: video.width, height: video.height };
  const plan = planFor(container.tags.comment, coded, CODING, 1);
  const { layout, header } = planeBufferOf(coded, format);
  const stored = format === "NV12" ? ["-vf", "scale=in_range=tv:out_range=tv", "-pix_fmt", "nv12"] : [];
  let rows = ffmpeg("-i", small, "-frames:v", 1, ...stored, "-f", "rawvideo", "-");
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
  renderer.render(encoder, texture, look);
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, plan.size);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const padded = new Uint8Array(buffer.getMappedRange());
  return Uint8Array.from(
    { length: 4 * width * height },
    (_, at) => padded[Math.floor(at / 4 / width) * bytesPerRow + (at % (4 * width))],
  );
}

async function expectAsUp(small, format) {
  const ours = await render(small, format);
  const theirs = decodeRgba((await restore(small, join(scratch, "up.mkv"), { force: true })).file).subarray(
    0,
    ours.length,
  );
  // A level of U is two of blue, and its features are halves.
  expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(4);
  // `up` rounds chroma once more on its way to RGB, which moves a quarter of the values by a level.
  const meanOf = (measure) => ours.reduce((sum, value, at) => sum + measure(value - theirs[at]), 0) / ours.length;
  expect(meanOf(Math.abs)).toBeLessThan(0.3);
  expect(Math.abs(meanOf(Number))).toBeLessThan(0.05);
}

test.each([
  [1.5, "NV12"],
  [3, "I420"],
])("at ×%d, from %s, an odd-sized frame is what rescale up gives", async (scale, format) => {
  const codec = [...H264, "-pix_fmt", "yuv444p"];
  const clip = makeClip(join(scratch, "clip.mp4"), { width: 67, height: 45, frames: 1, codec });
  await expectAsUp(
    (await shrink(clip, join(scratch, "small.mp4"), { model: "live", scale, force: true })).file,
    format,
  );
});

test("so is a frame of a file that carries weights", () => expectAsUp(ADAPTED, "I420"));

test("a frame is shown in the range and with the gamma of its look", async () => {
  const full = await render(ADAPTED, "I420", { ...CODING, fullRange: true });
  const apple = await render(ADAPTED, "I420", { ...CODING, appleGamma: true });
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
  expect(reasonFor({ format: 4 })).toBe("unsupported-model");
  expect(reasonFor({ model: { ...tag.model, hash: "0" } })).toBe("unsupported-model");
  expect(reasonFor({ weights: tag.weights.slice(8) })).toBe("bad-tag");
  expect(reasonFor({ source: null })).toBe("bad-tag");
  expect(reasonFor({ source: { ...tag.source, width: 1e6 } })).toBe("bad-tag");
  expect(reasonFor({}, { width: 640, height: 360 })).toBe("bad-tag");
});
