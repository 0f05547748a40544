import fc from "fast-check";
import { expect, test } from "vitest";
import { noise } from "../../../testing/media.ts";
import { withLumaOffsets } from "../src/model/luma-offsets.ts";
import { forWholeClip, packWeights, STEP_UNIT, setAt, unpackWeights } from "../src/model/weight-change.ts";
import { fromCells, toCells } from "../src/video/cells.ts";
import { bytesPerFrame } from "../src/video/frame.ts";

test("any sets and stretches come back from their text", () => {
  const set = fc.record(
    {
      levels: fc.int8Array({ minLength: 300, maxLength: 300 }),
      step: fc.integer({ min: 1, max: 4096 }).map((units) => units * STEP_UNIT),
      lumaOffsets: fc.int8Array({ minLength: 256, maxLength: 256 }),
    },
    { requiredKeys: ["levels", "step"] },
  );
  const starts = fc.uniqueArray(fc.integer({ min: 1, max: 1e7 }));
  const property = fc.property(fc.array(set, { minLength: 1, maxLength: 4 }), starts, (sets, later) => {
    const stretches = [0, ...later.sort((a, b) => a - b)].map((start) => ({ start, set: start % sets.length }));
    const weights = unpackWeights(packWeights({ sets, stretches }), 300, "a.mp4");
    expect(weights).toEqual({ sets, stretches });
    for (const [index, { start, set }] of stretches.entries()) {
      expect(setAt(weights, start)).toBe(set);
      if (index > 0) expect(setAt(weights, start - 1)).toBe(stretches[index - 1].set);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("sparse levels take within 5% of their entropy, and an unchanged set next to nothing", () => {
  const levels = Int8Array.from(noise(60_000, 1), (byte) => (byte < 8 ? -1 : byte < 16 ? 1 : 0));
  const entropy = (1 / 16) * 5 + (15 / 16) * Math.log2(16 / 15);
  expect(6 * packWeights(forWholeClip({ levels, step: 0.5 })).length).toBeLessThan(1.05 * entropy * levels.length);
  expect(packWeights(forWholeClip({ levels: levels.fill(0), step: 0.5 })).length).toBeLessThan(200);
});

test("a changed character, a cut, another count and an oversized text are each refused", () => {
  const text = packWeights(
    forWholeClip({ levels: Int8Array.from(noise(100, 2), (byte) => (byte % 5) - 2), step: 0.5 }),
  );
  const changed = [...text.slice(0, -4)].map(
    (own, at) => text.slice(0, at) + (own === "A" ? "B" : "A") + text.slice(at + 1),
  );
  for (const bad of [...changed, text.slice(0, -8), "", "!"])
    expect(() => unpackWeights(bad, 100, "a.mp4")).toThrow("the adapted weights in a.mp4 are damaged");
  for (const count of [98, 102])
    expect(() => unpackWeights(text, count, "a.mp4")).toThrow("not as many as its model has");
  expect(() => unpackWeights("A".repeat(400), 100, "a.mp4")).toThrow("larger than its model can take");
});

test("luma offsets gather levels at either depth, stay in range, and leave chroma", () => {
  const offsets = Int8Array.from({ length: 256 }, (_, level) => (level > 232 ? 235 - level : level < 3 ? -9 : 0));
  const format = { width: 4, height: 2, layout: "yuv420p", depth: 8 };
  const frame = Uint8Array.of(0, 2, 3, 232, 233, 235, 240, 255, 240, 240, 1, 1);
  expect([...withLumaOffsets(frame, format, offsets)]).toEqual([0, 0, 3, 232, 235, 235, 235, 235, 240, 240, 1, 1]);
  expect(frame[4]).toBe(233);
  const deep = new Uint8Array(Uint16Array.of(0, 13, 401, 928, 930, 933, 941, 1019, 960, 960, 4, 4).buffer);
  const moved = new Uint16Array(withLumaOffsets(deep, { ...format, depth: 10 }, offsets).buffer);
  expect([...moved]).toEqual([0, 13, 401, 928, 934, 940, 940, 940, 960, 960, 4, 4]);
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
