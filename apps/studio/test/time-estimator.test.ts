import { expect, test } from "vitest";
import { filterModel } from "../../../packages/core/src/model/filters.ts";
import { HEVC, mimoVrn } from "../../../testing/pipeline.ts";
import { TimeEstimator } from "../src/engine/time-estimator.ts";

test("the estimator learns a network's speed on each backend, apart from the codec's", async () => {
  const estimator = new TimeEstimator();
  const video = { format: { width: 640, height: 360 }, timing: { runs: [[10, 1]] } };
  const [plain, learned] = [filterModel("lanczos", 4), mimoVrn].map((model) => ({ ...model, encoding: HEVC }));
  const guessed = estimator.seconds(learned, video, "webgpu");
  estimator.learn(plain, video, 3);
  const clock = [0, 4000, 4000, 10_000];
  const idle = (half) => ({ ...half, run() {} });
  const model = { ...mimoVrn, shrinker: idle(mimoVrn.shrinker), restorer: idle(mimoVrn.restorer) };
  const { shrinker, restorer } = estimator.watch(model, () => clock.shift());
  const device = { backend: { name: "wasm" } };
  await shrinker.run(undefined, { width: 160, height: 90, count: 5 }, {}, device);
  await restorer.run(undefined, { width: 640, height: 360, count: 5 }, {}, device);
  expect(estimator.seconds(plain, video, "wasm")).toBeCloseTo(3);
  expect(estimator.seconds(learned, video, "wasm")).toBeCloseTo(3 + 2 * 10);
  expect(estimator.seconds(learned, video, "webgpu")).toBeLessThan(guessed + 3);
});
