import { afterAll, expect, test, vi } from "vitest";
import { demoFrames, largestDifference } from "../../../testing/media.ts";
import { shippedManifests } from "../../../testing/packages.ts";
import { contextOf, framesOf, HEVC, modelNamed, startBackend } from "../../../testing/pipeline.ts";
import { ON_OTHER_ADAPTER } from "../../../testing/shared.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { restoreGroup, shrinkGroup } from "../../core/src/pipeline/method.ts";
import { windowToRestore } from "../../core/src/pipeline/windows.ts";
import { rgbaFormat, scaleSize } from "../../core/src/video/frame.ts";
import { startWithKernel } from "./kernel-choice.ts";

const half = await startWithKernel("registers 4×8, f16");
const full = await startBackend("native");
afterAll(() => half[Symbol.dispose]());
const allowingHalf = shippedManifests.filter(({ halfPrecision }) => halfPrecision);

test("some models allow f16", () => {
  expect(allowingHalf).not.toEqual([]);
});

async function bothWays(model, backend) {
  const { scale, shrinker, restorer, trainedFor } = model.info;
  const count = restorer.group;
  const method = { ...model, encoding: trainedFor === "lossy" ? HEVC : LOSSLESS };
  const small = { width: 64, height: 40 };
  const large = scaleSize(small, scale);
  const upload = (size, frames) => backend.upload(demoFrames(size.width, size.height, frames), rgbaFormat(size));
  const shrunk = await shrinkGroup(upload(large, count + shrinker.neighbours.after), method, contextOf(backend), count);
  const window = upload(small, windowToRestore({ start: 0, count }, model.info).count);
  const restored = await restoreGroup(window, { ...large, count }, method, contextOf(backend));
  return [await framesOf(backend, shrunk), await framesOf(backend, restored)];
}

test.runIf(ON_OTHER_ADAPTER || half.gpu.device.features.has("shader-f16")).each(allowingHalf)(
  "$id $version stays within one level in f16, as its manifest says",
  async ({ folder }) => {
    const model = await modelNamed(folder);
    using compile = vi.spyOn(half.gpu, "compile");
    expect(largestDifference(await bothWays(model, half), await bothWays(model, full))).toBeLessThanOrEqual(1);
    expect(compile.mock.calls.at(-1)[1]).toMatch(/^enable f16/);
  },
);
