// The papers' networks at full size, from a checkpoint in the authors' format to each backend.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PYTHON } from "../../../scripts/python.js";
import { largestDifference, ROOT, scratchFolder } from "../../../testing/media.ts";
import { framesOf, modelNamed, runHalf, signal, startBackend } from "../../../testing/pipeline.ts";
import { hasShared } from "../../../testing/shared.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";

const scratch = scratchFolder(afterAll);
const NAMES = ["selfc-codec", "selfc-small", "selfc-large", "mimo-vrn", "lstm-vrn", "ristn"];

describe.skipIf(!hasShared("papers/parity")).each(NAMES)("%s", { timeout: 900_000 }, (name) => {
  const zip = join(scratch, `${name}.zip`);
  let fixture: Record<string, { width: number; height: number; frames: number[][] }>;
  beforeAll(() => {
    fixture = JSON.parse(execFileSync(PYTHON, [join(ROOT, "models/training/tests/parity.py"), name, zip]).toString());
  }, 900_000);

  test.each(["wasm", "webgpu", "ort-webgpu"])("matches the authors' on %s", async (backendName) => {
    using backend = await startBackend(backendName);
    const model = await modelNamed(zip);
    const { group: framesPerGroup, neighbours } = model.info.restorer;

    async function run(direction, { frames, ...size }) {
      const context = direction === "up" ? neighbours.before : 0;
      const made = [];
      for (let start = 0; start < frames.length; start += framesPerGroup) {
        const window = Array.from({ length: framesPerGroup + 2 * context }, (_, index) =>
          Uint8Array.from(frames[Math.max(0, start - context + index)] ?? frames.at(-1)),
        );
        const result = await runHalf(model, direction, backend.upload(window, rgbaFormat(size)), backend, signal);
        made.push(...(await framesOf(backend, result)));
      }
      return made;
    }

    if (name !== "ristn")
      expect(largestDifference(await run("down", fixture.hr), fixture.lr.frames)).toBeLessThanOrEqual(1);
    expect(largestDifference(await run("up", fixture.lr_q), fixture.restored.frames)).toBeLessThanOrEqual(1);
  });
});
