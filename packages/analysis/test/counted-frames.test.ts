import { expect, test } from "vitest";
import { exactFramesOf } from "../src/report/counted-frames.ts";

/** A method by its frames' PSNR. */
const method = (psnrs, more = {}) => ({
  temporalFactor: 1,
  ...more,
  scores: psnrs.map((psnrY) => ({ psnrY, psnrRgb: psnrY, ssimY: null, msSsimY: null })),
});

const DROPS = { temporalFactor: 2 };

test.each([
  ["every method restores", [method([100, 100, 30]), method([100, 100, 25])], [0, 1]],
  ["one method restores, since its ceiling would decide", [method([60, 35]), method([100, 25])], [0]],
  ["only a lossless method restores: none", [method([100, 100]), method([30, 25])], []],
  [
    "only a lossless way of dropping frames keeps: none",
    [method([48, 40, 48], DROPS), method([100, 30, 100], DROPS)],
    [],
  ],
  ["all methods keep without loss", [method([100, 40, 100], DROPS), method([100, 30, 100], DROPS)], [0, 2]],
  ["are the whole clip: none", [method([100, 100]), method([100, 100])], []],
])("left out are the frames that %s", (_, methods, frames) => {
  expect([...exactFramesOf(methods)]).toEqual(frames);
});
