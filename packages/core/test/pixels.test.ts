import { expect, test } from "vitest";
import { demoFrames, largestDifference, noise } from "../../../testing/media.ts";
import { framesOf, startBackend } from "../../../testing/pipeline.ts";
import { reference } from "../../../testing/reference.ts";
import { cut } from "../src/backend/backend.ts";
import { rgbaFormat } from "../src/video/frame.ts";

const backend = await startBackend("wasm");

// The standards' own values for pure red.
test.each([
  ["bt601", false, [81, 90, 240]],
  ["bt709", false, [63, 102, 240]],
  ["bt2020", false, [74, 97, 240]],
  ["bt601", true, [76, 85, 255]],
])("red in %s, full range %s, is %j", async (matrix, fullRange, yuv) => {
  const format = { width: 1, height: 1, layout: "yuv444p", depth: 8, matrix, fullRange };
  const red = Uint8Array.of(255, 0, 0, 255);
  expect([...(await backend.download(backend.upload([red], rgbaFormat(format)), format))[0]]).toEqual(yuv);
  expect(
    largestDifference(await framesOf(backend, backend.upload([Uint8Array.from(yuv)], format)), [red]),
  ).toBeLessThanOrEqual(1);
});

test("subsampled chroma sits on the even columns, between two rows", async () => {
  // A ramp, which any filter must keep where it stays clear of the edges.
  const format = { width: 32, height: 32, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: true };
  const whole = { ...format, layout: "yuv444p" };
  const plane = (side, at) => Array.from({ length: side * side }, (_, i) => at(i % side, Math.floor(i / side)));
  const ramp = (x, y) => 80 + x + 2 * y;
  const halved = [...plane(32, () => 128), ...plane(16, (x, y) => ramp(2 * x, 2 * y + 0.5)), ...plane(16, () => 128)];
  const full = [...plane(32, () => 128), ...plane(32, ramp), ...plane(32, () => 128)];
  const convert = async (frame, from, to) =>
    (await backend.download(backend.upload([Uint8Array.from(frame)], from), to))[0];
  const middle = (frame, side) =>
    [...frame]
      .slice(1024, 1024 + side * side)
      .filter((_, i) => [i % side, i / side].every((at) => at >= side / 4 && at < 0.75 * side));
  expect(middle(await convert(halved, format, whole), 32)).toEqual(middle(full, 32));
  expect(middle(await convert(full, whole, format), 16)).toEqual(middle(halved, 16));
});

test.each([
  ["bicubic", 64, 16],
  ["lanczos", 64, 16],
  ["bicubic", 24, 72],
  ["lanczos", 24, 96],
])("%s from %i to %i pixels agrees with Pillow inside the edges", async (filter, from, to) => {
  const size = { width: from, height: from };
  const [frame] = demoFrames(from, from, 1);
  const [expected] = reference("resize", [{ ...size, frame, filter, to: [to, to] }]);
  const [actual] = await framesOf(
    backend,
    backend.resample(backend.upload([frame], rgbaFormat(size)), { width: to, height: to }, filter),
  );
  // Pillow cuts its kernel off at an edge, where MATLAB mirrors.
  const edge = 3 * Math.max(1, to / from);
  const rows = expected.map((row, y) => row.map((_, x) => actual.subarray(4 * (y * to + x), 4 * (y * to + x) + 3)));
  const inside = (picture) => picture.slice(edge, -edge).map((row) => row.slice(edge, -edge));
  expect(largestDifference(inside(rows), inside(expected))).toBeLessThan(0.501);
});

test("a cut past the edges and the last frame repeats them", async () => {
  const frame = noise(4 * 2 * 2, 1);
  const [a, b, c, d] = new Uint32Array(frame.buffer);
  const frames = await framesOf(
    backend,
    cut(backend, backend.upload([frame], rgbaFormat({ width: 2, height: 2 })), { width: 3, height: 3 }, 2),
  );
  expect(frames.map(({ buffer }) => [...new Uint32Array(buffer)])).toEqual(Array(2).fill([a, b, b, c, d, d, c, d, d]));
});
