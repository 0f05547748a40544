import { expect, test } from "vitest";
import { standing } from "../src/report/verdict.ts";

const outcome = (label, bytes, psnrY, slope) => ({
  label,
  bytes,
  slope,
  temporalFactor: 1,
  scores: [{ psnrY, ssimY: psnrY / 50 }],
});
const against = (theirs, metric = "psnrY") => standing(outcome("Live", 101_000, 35), theirs, new Set(), false, metric);

test("the verdict names the winner at equal bytes, in the chosen metric", () => {
  expect(against(outcome("Plain HEVC", 101_000, 38.9)).words).toBe("At the same 101 KB, plain HEVC is 3.9 dB better.");
  expect(against(outcome("Plain HEVC", 101_000, 34.85)).words).toBe(
    "At the same 101 KB, Live is 0.15 dB better than plain HEVC.",
  );
  expect(against(outcome("Lanczos", 101_000, 36), "ssimY").words).toBe(
    "At the same 101 KB, Lanczos is 0.0200 better in SSIM-Y.",
  );
});

test("a baseline with a few more bytes is carried along its curve, which can change the winner", () => {
  expect(against(outcome("Plain HEVC", 103_020, 35.05, { psnrY: 4 })).gain).toBeCloseTo(4 * Math.log2(1.02) - 0.05, 6);
});

test("bytes that are not equal are never called so", () => {
  expect(against(outcome("Plain HEVC", 110_000, 36))).toEqual({
    words: "1.00 dB below Plain HEVC, with 92% of its bytes.",
  });
});
