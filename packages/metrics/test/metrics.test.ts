import fc from "fast-check";
import { expect, test } from "vitest";
import { noise } from "../../../testing/media.ts";
import { expectScoresOfScikitImage, reference } from "../../../testing/reference.ts";
import { bjontegaard } from "../src/bjontegaard.ts";
import { scoreFrame } from "../src/score.ts";

const picture = (width, height, seed) => ({ width, height, data: noise(4 * width * height, seed) });
const curve = (...points) => points.map(([bytes, quality]) => ({ bytes, quality }));

test("the scores agree with scikit-image and pytorch-msssim", () =>
  expectScoresOfScikitImage(({ first, second, border, ...size }) =>
    scoreFrame({ ...size, data: first }, { ...size, data: second }, border),
  ));

test("equal frames score 100 dB, so that a mean stays finite", () => {
  expect(scoreFrame(picture(20, 20, 1), picture(20, 20, 1), 4)).toEqual({
    psnrY: 100,
    psnrRgb: 100,
    ssimY: 1,
    msSsimY: null,
  });
});

test("a frame smaller than its border is scored whole, and has no SSIM", () => {
  const [black, grey] = [0, 10].map((level) => ({ width: 1, height: 1, data: new Uint8Array(4).fill(level) }));
  expect(scoreFrame(black, grey, 4)).toEqual({
    psnrY: expect.closeTo(29.453, 3),
    psnrRgb: expect.closeTo(28.131, 3),
    ssimY: null,
    msSsimY: null,
  });
});

test("frames of two sizes are refused", () => {
  expect(() => scoreFrame(picture(4, 6, 1), picture(6, 4, 1), 0)).toThrow("cannot compare 4×6 with 6×4");
});

test("BD-PSNR and BD-rate agree with the bjontegaard package", () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 12, max: 30 }), fc.integer({ min: 2, max: 40 })), {
    minLength: 2,
    maxLength: 6,
  });
  const rising = (list, bytes, quality) =>
    list.map(([factor, gain], index) => {
      if (index > 0) [bytes, quality] = [(bytes * factor) / 10, quality + gain / 10];
      return { bytes, quality };
    });
  const pairs = fc.sample(fc.tuple(steps, steps), { seed: 7, numRuns: 40 }).map(([anchor, other]) => ({
    anchor: rising(anchor, 1000, 30),
    test: rising(other, 900, 30.1),
  }));
  for (const [index, { quality, rate }] of reference("deltas", pairs).entries()) {
    const actual = bjontegaard(pairs[index].anchor.toReversed(), pairs[index].test);
    expect(actual).toEqual({ quality: expect.closeTo(quality, 6), rate: expect.closeTo(rate, 5), note: null });
  }
});

test("curves that cannot be compared say why, and are never extrapolated", () => {
  const anchor = curve([100, 30], [200, 32]);
  expect(bjontegaard(anchor, curve([100, 40], [200, 42]))).toEqual({
    quality: expect.closeTo(10),
    rate: null,
    note: "the curves do not overlap in quality",
  });
  expect(bjontegaard(anchor, curve([300, 30], [600, 32]))).toEqual({
    quality: null,
    rate: expect.closeTo(200),
    note: "the curves do not overlap in bytes",
  });
  expect(bjontegaard(anchor, curve([100, 31], [200, 30.5])).note).toBe("a curve does not rise steadily in quality");
  expect(bjontegaard(anchor, curve([100, 31])).note).toBe("a curve needs two points");
});
