import { expect, test } from "vitest";
import { finalistsOf } from "../src/plan/rank.ts";

/** At this slope, 3% of the bytes are worth 0.17, and 10% are worth 0.55. */
const estimate = (name, scale, score, adapt = false) => ({
  name,
  score,
  slope: 4,
  files: `the stream at ×${scale}`,
  fits: Number.isFinite(score),
  model: { info: { scale, settings: { adapt } } },
});

test.each([
  ["a favourite far ahead goes on alone", 39, ["half"]],
  ["so does one beside a plain encode that cannot fit", Number.NEGATIVE_INFINITY, ["half"]],
  ["a lead that may be the samples' error is checked", 39.5, ["half", "plain"]],
  ["adapting is tried where the lead is small", 39.9, ["half", "plain", "adapted"]],
  ["and where the plain encode leads", 41, ["plain", "adapted"]],
])("%s", (_, score, names) => {
  const plain = estimate("plain", 1, score);
  const estimates = [plain, estimate("adapted", 1, score - 0.01, true), estimate("half", 2, 40)];
  estimates.sort((a, b) => b.score - a.score);
  expect(finalistsOf({ estimates, plain }).map(({ name }) => name)).toEqual(names);
});

test("a network that gains on the plain encode's own stream needs no second encode", () => {
  const plain = estimate("plain", 1, 40);
  const network = estimate("network", 1, 40.1);
  expect(finalistsOf({ estimates: [network, plain], plain })).toEqual([network]);
});
