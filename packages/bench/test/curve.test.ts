import { expect, test } from "vitest";
import { bytesAt, qualityAt, sideOf } from "../src/end-to-end/curve.ts";

/** Doubling the bytes gains 4 dB, and then 2. */
const CURVE = [
  { bytes: 4000, quality: 36 },
  { bytes: 1000, quality: 30 },
  { bytes: 2000, quality: 34 },
];

test.each([
  [500, 26],
  [1000 * Math.SQRT2, 32],
  [2000 * Math.SQRT2, 35],
  [8000, 38],
])("a curve runs straight in log bytes along its nearest segment: %d bytes", (bytes, quality) => {
  expect(bytesAt(CURVE, quality)).toBeCloseTo(bytes, 6);
  expect(qualityAt(CURVE, bytes)).toBeCloseTo(quality, 6);
});

test("it reaches half a segment past each end", () => {
  expect([27.9, 28.1, 36.9, 37.1].map((quality) => sideOf(CURVE, quality))).toEqual([-1, 0, 0, 1]);
});
