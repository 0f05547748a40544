import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { restore, rgbaFormat, shrink } from "@rescale/core";
import { afterAll, describe, expect, test } from "vitest";
import { findModel } from "../../../apps/cli/src/models.ts";
import { PYTHON } from "../../../scripts/python.js";
import { demoFrames, largestDifference, ROOT, scratchFolder } from "../../../testing/media.ts";
import { contextOf, framesOf, HEVC, startBackend } from "../../../testing/pipeline.ts";

const scratch = scratchFolder(afterAll);
execFileSync(PYTHON, [join(ROOT, "testing/random_packages.py"), scratch]);
const [gpu, cpu, tiling] = [await startBackend("webgpu"), await startBackend("wasm"), await startBackend("wasm")];
const ortGpu = await startBackend("ort-webgpu");
tiling.tilePixels = 1;
afterAll(() => gpu[Symbol.dispose]());

describe.each(["cleanup", "selfc-codec"])("a package of the %s family", async (family) => {
  const model = await findModel(join(scratch, family));

  async function run(stage, backend, width, height, qp) {
    const method = { model, settings: { ...HEVC, qp } };
    const input = backend.upload(demoFrames(width, height, 2), rgbaFormat({ width, height }));
    const large = { width: width * model.info.spatialFactor, height: height * model.info.spatialFactor };
    const context = contextOf(backend);
    return framesOf(
      backend,
      await (stage === shrink ? shrink(input, method, context) : restore(input, large, 2, method, context)),
    );
  }

  test.each([
    [1, 1],
    [211, 13],
  ])("gives the same on %i×%i on all three backends and in tiles", async (width, height) => {
    for (const stage of [shrink, restore]) {
      const expected = await run(stage, cpu, width, height, 30);
      expect(expected).toHaveLength(2);
      for (const backend of [gpu, ortGpu, tiling]) {
        expect(largestDifference(await run(stage, backend, width, height, 30), expected)).toBeLessThanOrEqual(1);
      }
    }
  });

  test("is told the QP, held inside its range", async () => {
    const at = (qp) => run(restore, cpu, 16, 16, qp);
    const [lowest, highest] = model.info.qpRange;
    expect(largestDifference(await at(0), await at(lowest))).toBe(0);
    expect(largestDifference(await at(highest), await at(lowest))).toBeGreaterThan(0);
  });
});
