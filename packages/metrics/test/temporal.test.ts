import { expect, test } from "vitest";
import { temporalScore } from "../src/index.ts";

const width = 331;
const height = 187;

function picture(shift, brighter = 0) {
  const data = Uint8Array.from({ length: width * height }, (_, at) => {
    const x = (at % width) + shift;
    const y = Math.floor(at / width);
    return Math.round(120 + brighter + 40 * Math.sin(x / 7 + y / 19) + 40 * Math.cos(y / 6 - x / 23));
  });
  return { width, height, data };
}

const pan = [picture(0), picture(2.7)];

test("a video that moves as its reference does is steady", () => {
  const { tOf, warpingError } = temporalScore(pan, pan);
  expect(tOf).toBe(0);
  expect(warpingError).toBeLessThan(1);
});

test("a frozen frame misses the whole motion", () => {
  expect(temporalScore(pan, [pan[0], pan[0]]).tOf).toBeCloseTo(2.7, 0);
});

test("flicker shows as its square in the warping error", () => {
  expect(Math.abs(temporalScore(pan, [pan[0], picture(2.7, 5)]).warpingError - 25)).toBeLessThan(1.5);
});
