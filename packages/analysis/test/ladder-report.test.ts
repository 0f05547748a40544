import { atRate, DEFAULT_ENCODER_SETTINGS } from "@rescale/core/media";
import { steadyTiming } from "@rescale/core/video";
import { expect, test } from "vitest";
import { keyFramesFor } from "../src/ladder/key-frames.ts";
import { buildLadderReport } from "../src/ladder/report.ts";
import { downToLowEnough } from "../src/ladder/steps.ts";
import { ladderPage } from "../src/publish/ladder.ts";

const CLIP = { name: "<b>.mp4", video: { format: { width: 64, height: 64 }, timing: steadyTiming(25, 25, 1) } };

/** On a curve that gains 4 dB when the bytes double. */
function rungOf(bytes, { gain = 0, byLanczos = 0, weightBytes = 0, network = "adapted", vmafGain = 0 }) {
  const scores = (more, vmaf = 0) => ({ psnrPlaneY: 4 * Math.log2(bytes) + more, vmaf: 5 * Math.log2(bytes) + vmaf });
  const encoding = atRate(DEFAULT_ENCODER_SETTINGS, "bitrate", 8 * bytes);
  const measured = { played: scores(0), lanczos: scores(byLanczos), restored: scores(gain, vmafGain) };
  return { name: `${bytes}`, bytes, weightBytes, network, encoding, slope: 4, ...measured };
}

const reportOf = (sizes, own) =>
  buildLadderReport(
    CLIP,
    sizes.map((bytes) => rungOf(bytes, typeof own === "function" ? own(bytes) : own)),
    {},
  );
const SIZES = [8000, 4000, 2000, 1000];

test("the saving counts the weights, and credits the network with nothing that Lanczos gains", () => {
  const percentOf = (sizes, own) => reportOf(sizes, own).saving.percent;
  for (const sizes of [SIZES, [8000]]) {
    expect(percentOf(sizes, { gain: 1 })).toBeCloseTo(100 * (1 - 2 ** -0.25));
    expect(percentOf(sizes, { gain: 1, byLanczos: 1 })).toBeCloseTo(0);
    expect(percentOf(sizes, (bytes) => ({ weightBytes: bytes / 10 }))).toBeCloseTo(-10);
  }
  expect(reportOf(SIZES, { network: "none" }).verdict).toEqual([expect.stringContaining("an ordinary ladder")]);
});

test("the cap is the smallest rung that reaches the top one in both metrics", () => {
  expect(reportOf(SIZES, { gain: 3.9, vmafGain: 5 }).cap).toBeNull();
  expect(reportOf(SIZES, { gain: 4.1, vmafGain: 1 }).cap).toBeNull();
  expect(reportOf(SIZES, { gain: 4.1, vmafGain: 5 }).cap).toBe("4000");
  expect(reportOf(SIZES, { gain: 8.1, vmafGain: 10 }).cap).toBe("2000");
  expect(reportOf(SIZES, { gain: 4.1, vmafGain: 5, weightBytes: 4001 }).cap).toBeNull();
});

test("a ladder has three rungs, and goes on until one is low enough", () => {
  expect(downToLowEnough([90e3, 50e3, 30e3, 20e3])).toEqual([90e3, 50e3, 30e3]);
  expect(downToLowEnough([2e6, 1e6, 5e5, 31e4, 2e5, 1e5])).toEqual([2e6, 1e6, 5e5, 31e4, 2e5]);
});

test("key frames start again at each cut, and leave no short GOP before one", () => {
  expect(keyFramesFor([], 103, 50)).toEqual([0, 50, 100]);
  expect(keyFramesFor([80, 85, 133], 200, 50)).toEqual([0, 50, 80, 107, 133, 183]);
  const cuts = Array.from({ length: 5000 }, (_, cut) => 60 * (cut + 1));
  const gops = keyFramesFor(cuts, 400_000, 50).map((frame, place, all) => (all[place + 1] ?? 400_000) - frame);
  expect(Math.max(...gops)).toBe(50);
  expect(gops.filter((length) => length < 50).length).toBeLessThanOrEqual(2000);
});

test("a title's name stays text in its page", () => {
  expect(ladderPage(CLIP.name, '"><b>.m3u8', reportOf(SIZES, { gain: 1 }))).not.toContain("<b>");
});
