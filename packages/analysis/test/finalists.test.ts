import { expect, test } from "vitest";
import { isSettled } from "../src/plan/rank.ts";
import { savingsOf } from "../src/plan/reason.ts";
import { isNearer, missOfVmaf } from "../src/plan/vmaf.ts";

/** At this slope, 10% of the bytes are worth 0.55. */
const estimate = (scale, score, bytes = 1000) => ({
  score,
  bytes,
  slope: 4,
  fits: Number.isFinite(score),
  model: { info: { scale } },
});

test.each([
  ["a lead far beyond the samples' error stands", 39, [40, 1000], true],
  ["so does one over a full size that cannot fit", Number.NEGATIVE_INFINITY, [30, 1000], true],
  ["a lead that may be the samples' error is checked", 39.5, [40, 1000], false],
  ["so is any lead where the whole clip is much worse than its samples", 39, [39.4, 1000], false],
  ["or much better", 39, [40, 880], false],
])("%s", (_, ownScore, [score, bytes], stands) => {
  expect(isSettled({ own: estimate(1, ownScore), plain: estimate(2, 40) }, { score, bytes })).toBe(stands);
});

test("a network is credited only with what it adds to the best plain encode, its weights counted", () => {
  const own = estimate(1, 36);
  const plain = estimate(2, 40);
  const outcome = { plain, own, ranking: { own, plain }, slope: 4, metric: "psnrPlaneY" };
  const { saving, plainSaving } = savingsOf({ ...outcome, winner: { score: 44, bytes: 1500 } });
  expect([saving.percent, plainSaving.percent]).toEqual([expect.closeTo(25), expect.closeTo(50)]);
  expect(savingsOf({ ...outcome, winner: plain }).saving.percent).toBe(0);
  expect(savingsOf({ ...outcome, winner: { score: 44, bytes: 1500 }, slope: 0 }).saving).toBeUndefined();
});

test("a VMAF is met from 0.5 below to 1.5 above, and too fine a result beats too poor a one", () => {
  expect([92, 92.5, 94.5, 95.5].map((score) => missOfVmaf(score, 93))).toEqual([-0.5, 0, 0, 1]);
  expect([isNearer(9, -0.1), isNearer(-0.1, 9), isNearer(-1, -2), isNearer(0, 1)]).toEqual([true, false, true, true]);
});
