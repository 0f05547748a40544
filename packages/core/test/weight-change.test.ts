import fc from "fast-check";
import { expect, test } from "vitest";
import { noise } from "../../../testing/media.ts";
import { packChange, unpackChange } from "../src/model/weight-change.ts";
import { fromCells, toCells } from "../src/video/cells.ts";
import { bytesPerFrame } from "../src/video/frame.ts";

test("any change comes back from its text", () => {
  const property = fc.property(fc.int8Array({ minLength: 1, maxLength: 300 }), (levels) => {
    const change = { levels, step: 0.03125 };
    expect(unpackChange(packChange(change), levels.length, "a.mp4")).toEqual(change);
  });
  fc.assert(property, { seed: 1 });
});

test("levels that are mostly zero take less than a bit each", () => {
  const levels = Int8Array.from(noise(8000, 1), (byte) => (byte < 10 ? -1 : byte < 20 ? 1 : 0));
  expect(6 * packChange({ levels, step: 0.5 }).length).toBeLessThan(levels.length);
});

test("a changed character, a cut, another count and an oversized text are each refused", () => {
  const text = packChange({ levels: Int8Array.from(noise(100, 2), (byte) => (byte % 5) - 2), step: 0.5 });
  const changed = [...text.slice(0, -4)].map(
    (own, at) => text.slice(0, at) + (own === "A" ? "B" : "A") + text.slice(at + 1),
  );
  for (const bad of [...changed, text.slice(0, -8), "", "!"])
    expect(() => unpackChange(bad, 100, "a.mp4")).toThrow("the adapted weights in a.mp4 are damaged");
  for (const count of [98, 102])
    expect(() => unpackChange(text, count, "a.mp4")).toThrow("not as many as its model has");
  expect(() => unpackChange("A".repeat(400), 100, "a.mp4")).toThrow("larger than its model can take");
});

test("a frame of any size and layout comes back from its cells", () => {
  const side = fc.integer({ min: 1, max: 9 });
  const property = fc.property(
    side,
    side,
    fc.constantFrom("yuv420p", "yuv422p", "yuv444p"),
    (width, height, layout) => {
      const format = { width, height, layout };
      const frame = noise(bytesPerFrame(format), width);
      const blank = frame.slice().fill(0, 0, layout === "yuv420p" ? frame.length : width * height);
      expect(fromCells(toCells(frame, format), blank, format)).toEqual(frame);
    },
  );
  fc.assert(property, { seed: 2 });
});

test("a cell holds its lumas in raster order, then U and V", () => {
  const halves = toCells(Uint8Array.of(1, 2, 3, 4, 5, 6), { width: 2, height: 2, layout: "yuv420p" });
  expect(halves.map((half) => [...half.subarray(0, 3)])).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
});
