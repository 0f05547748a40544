// The papers' networks at full size, from a checkpoint in the authors' format to each backend.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PYTHON } from "../../../scripts/python.js";
import { largestDifference, ROOT, scratchFolder } from "../../../testing/media.ts";
import { framesOf, modelNamed, runHalf, startBackend } from "../../../testing/pipeline.ts";
import { hasShared, SHORT } from "../../../testing/shared.ts";
import type { Model } from "../../core/src/model/model.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";

const scratch = scratchFolder(afterAll);
const HALVES_OF = {
  "selfc-codec": ["shrinker", "restorer"],
  "selfc-small": ["shrinker", "restorer"],
  "selfc-large": ["shrinker", "restorer"],
  "mimo-vrn": ["shrinker", "restorer"],
  "lstm-vrn": ["shrinker", "restorer"],
  ristn: ["restorer"],
};
/** Exporting any but the first to ONNX takes up to two minutes. The suite `python` holds them all to the fixtures in PyTorch. */
const NETWORKS = Object.entries(HALVES_OF).slice(0, SHORT ? 1 : undefined);
/** The fixture's names for what each half takes, and for what the authors' gives. */
const HALVES = {
  shrinker: { direction: "down", input: "hr", output: "lr" },
  restorer: { direction: "up", input: "lr_q", output: "restored" },
};
/** onnxruntime's own kernels are the slowest by far on a software adapter. */
const BACKENDS = SHORT ? ["wasm", "webgpu"] : ["wasm", "webgpu", "ort-webgpu"];

async function run(model, half, { frames, ...size }, backend) {
  const { group } = model.info.restorer;
  const { before, after } = model.info[half].neighbours;
  const made = [];
  for (let start = 0; start < frames.length; start += group) {
    const window = Array.from({ length: before + group + after }, (_, index) =>
      Uint8Array.from(frames[Math.max(0, start - before + index)] ?? frames.at(-1)),
    );
    const result = await runHalf(model, HALVES[half].direction, backend.upload(window, rgbaFormat(size)), backend);
    made.push(...(await framesOf(backend, result)));
  }
  return made;
}

describe.runIf(hasShared("papers/parity")).each(NETWORKS)("%s", { timeout: 900_000 }, (name, halves) => {
  let fixture: Record<string, { width: number; height: number; frames: number[][] }>;
  let model: Model;
  beforeAll(async () => {
    const zip = join(scratch, `${name}.zip`);
    fixture = JSON.parse(execFileSync(PYTHON, [join(ROOT, "models/training/tests/parity.py"), name, zip]).toString());
    model = await modelNamed(zip);
  }, 900_000);

  test("every half that has a network is checked", () => {
    expect(Object.keys(HALVES).filter((half) => model.info[half].network)).toEqual(halves);
  });

  describe.each(BACKENDS)("on %s", (backendName) => {
    test.each(halves)("the %s matches the authors'", async (half) => {
      using backend = await startBackend(backendName);
      const { input, output } = HALVES[half];
      const made = await run(model, half, fixture[input], backend);
      expect(largestDifference(made, fixture[output].frames)).toBeLessThanOrEqual(1);
    });
  });
});
