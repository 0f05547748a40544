import { describe, expect, test } from "vitest";
import { exactFramesOf } from "../src/report/counted-frames.ts";
import { verdict } from "../src/report/verdict.ts";

/** A method by its frames' PSNR. */
const method = (psnrs, more = {}) => ({
  label: "Lanczos",
  temporalFactor: 1,
  bytes: 1000,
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

describe("the verdict", () => {
  const none = new Set();

  test.each([
    [31, 900, "1.00 dB above Lanczos, with 90% of its bytes: Ours wins."],
    [29, 1240, "1.00 dB below Lanczos, with 124% of its bytes: Lanczos wins."],
    [31, 2500, "1.00 dB above Lanczos, with 2.5× its bytes."],
    [29, 91, "1.00 dB below Lanczos, with 9.1% of its bytes."],
    [30, 1000, "Level with Lanczos, with 100% of its bytes."],
  ])("%i dB in %i bytes reads: %s", (psnrY, bytes, words) => {
    expect(verdict(method([psnrY], { label: "Ours", bytes }), method([30]), none, false)).toBe(words);
  });

  test("is decided for each pair: kept frames count only where neither method has them exactly", () => {
    const tvrn = method([48, 46, 48], { ...DROPS, label: "TVRN" });
    const blend = method([100, 30, 100], { ...DROPS, label: "Blend" });
    const spatial = method([36, 36, 36], { label: "MIMO-VRN" });
    expect(verdict(tvrn, blend, none, true)).toMatch(/^16.00 dB above Blend in the frames in between,/);
    expect(verdict(tvrn, spatial, none, true)).toMatch(/^11.33 dB above MIMO-VRN,/);
    expect(verdict(blend, spatial, none, true)).toMatch(/^6.00 dB below MIMO-VRN in the frames in between,/);
  });

  test("gives no figure against an exact result", () => {
    expect(verdict(method([30]), method([100], { label: "Full size" }), none, false)).toMatch(
      /^Not exact, unlike Full size,/,
    );
  });
});
