import { describe, expect, test } from "vitest";
import { meanScore } from "../src/report/metrics.ts";
import { standingOf } from "../src/report/standing.ts";
import { outcomeOf, verdictsOn } from "../src/report/verdict.ts";

/** A result by its frames' PSNR. */
function result(label, bytes, psnrs, more = {}) {
  const frames = [psnrs].flat().map((psnrY) => ({ psnrY, ssimY: psnrY / 50, counted: true }));
  const usual = { name: label, model: label, hash: null, scale: 2, temporalFactor: 1, codec: { codec: "hevc" } };
  return { ...usual, ...meanScore(frames), label, bytes, frames, ...more };
}

const LOSSLESS = { codec: { codec: "lossless" } };
const fullSize = (bytes, psnrs, more = {}) => result("Full size", bytes, psnrs, { model: "full-size", ...more });

describe("a standing", () => {
  const against = (theirs, metric = "psnrY") => standingOf([result("Live", 101_000, 35), theirs], 1, metric);

  test.each([
    [fullSize(101_000, 38.9), "psnrY", 1, "Full size (plain HEVC) is 3.9 dB better"],
    [fullSize(101_000, 34.85), "psnrY", 0, "Live is 0.15 dB better than Full size (plain HEVC)"],
    [result("Lanczos", 101_000, 36), "ssimY", 1, "Lanczos is 0.0200 better in SSIM-Y"],
    [result("Lanczos", 101_000, 35.004), "psnrY", null, "Live is level with Lanczos"],
  ])("names the winner at equal bytes, in the chosen metric: %#", (theirs, metric, winner, outcome) => {
    expect(against(theirs, metric)).toMatchObject({
      winner,
      equalBytes: true,
      sentence: `At the same 101 KB, ${outcome}.`,
    });
  });

  test("carries a baseline with a few more bytes along its curve, which can change the winner", () => {
    expect(against(fullSize(103_020, 35.05, { slope: { psnrY: 4 } }))).toMatchObject({
      gain: expect.closeTo(4 * Math.log2(1.02) - 0.05, 6),
      winner: 0,
    });
  });

  test.each([
    [31, 900, 0, "1.00 dB above Lanczos, with 90% of its bytes, and wins"],
    [29, 1240, 1, "1.00 dB below Lanczos, with 124% of its bytes, and loses"],
    [31, 2500, null, "1.00 dB above Lanczos, with 2.5× its bytes"],
    [29, 91, null, "1.00 dB below Lanczos, with 9.1% of its bytes"],
    [30, 1100, 1, "level with Lanczos, with 110% of its bytes, and loses"],
  ])("never calls other bytes equal: %i dB in %i bytes", (psnrY, bytes, winner, facts) => {
    expect(standingOf([result("Ours", bytes, psnrY), result("Lanczos", 1000, 30)], 1, "psnrY")).toEqual({
      against: 1,
      gain: psnrY - 30,
      equalBytes: false,
      winner,
      sentence: `Ours is ${facts}.`,
    });
  });

  test("counts kept frames only where neither method has them exactly", () => {
    const drops = { ...LOSSLESS, temporalFactor: 2 };
    const tvrn = result("TVRN", 1000, [48, 46, 48], drops);
    const blend = result("Blend", 2000, [100, 30, 100], { ...drops, exact: true });
    const spatial = result("MIMO-VRN", 500, [36, 36, 36], LOSSLESS);
    const sentence = (...pair) => standingOf(pair, 1, "psnrY").sentence;
    expect(sentence(tvrn, blend)).toMatch(/^TVRN is 16.00 dB above Blend in the frames in between,/);
    expect(sentence(tvrn, spatial)).toMatch(/^TVRN is 11.33 dB above MIMO-VRN,/);
    expect(sentence(blend, spatial)).toMatch(/^Blend is 6.00 dB below MIMO-VRN in the frames in between,/);
  });

  test("gives no figure against an exact result", () => {
    expect(against(fullSize(101_000, 100, LOSSLESS))).toMatchObject({
      gain: null,
      sentence: expect.stringMatching(/^Live is not exact, unlike Full size,/),
    });
  });
});

describe("a verdict at one setting", () => {
  const judge = (...results) => {
    const { winner, standings } = outcomeOf(results, "psnrY");
    return { winner, order: standings.map(({ against }) => results[against].label) };
  };

  test("leads with the full size, and is won only by beating every other method", () => {
    const ours = result("Live", 1000, 35);
    expect(judge(ours, result("Lanczos", 1000, 34), fullSize(1000, 34.5))).toEqual({
      winner: 0,
      order: ["Full size", "Lanczos"],
    });
    expect(judge(ours, result("Lanczos", 1000, 37), fullSize(1000, 36)).winner).toBe(1);
    expect(judge(ours, result("Lanczos", 1000, 34), fullSize(2000, 36)).winner).toBeNull();
  });

  test("puts a lossless result's loss to plain HEVC second, before its other wins", () => {
    const filters = ["Lanczos", "Bicubic"].map((label) => result(label, 1000, 30, LOSSLESS));
    expect(judge(result("MIMO-VRN", 1000, 35, LOSSLESS), ...filters, fullSize(1000, 43.2))).toEqual({
      winner: 3,
      order: ["Lanczos", "Full size", "Bicubic"],
    });
  });

  test("says that it rests on a sample, by every metric that was measured", () => {
    const results = [result("Live", 1000, 35), fullSize(1000, 36)];
    const on = (frames) =>
      verdictsOn({ firstFrame: 50, frames, totalFrames: 120 }, results, (by) => outcomeOf(results, by));
    const sample = "This rests on a sample: frames 50–119 of the clip's 120.";
    expect(on(70)).toMatchObject({ psnrY: { metric: "psnrY", sample }, ssimY: { metric: "ssimY", sample } });
    expect(on(120).psnrY.sample).toBeNull();
  });
});
