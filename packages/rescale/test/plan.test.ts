// Every figure in the planner's reason is the one that `compare` and `eval` give for that file.

import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { H264, makeClip, scratchFolder } from "../../../testing/media.ts";
import { compare, evaluate, shrink } from "../src/index.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
// Half of these sides is odd, so ×2 pads them.
const source = makeClip(at("source.mp4"), {
  width: 130,
  height: 98,
  frames: 8,
  codec: H264,
  filter: "gblur=sigma=1.5",
});
const QUICK = { codec: "h264", preset: "veryfast", force: true };

describe.each([
  ["psnr-plane-y", "psnrPlaneY", "dB"],
  ["vmaf", "vmaf", "points"],
])("by %s", (metric, field, unit) => {
  const scoresOf = async (file) =>
    (await compare(source, [file], { metric, offset: 0 })).results.map((one) => one[field]);
  const figure = (score) => `${score.toFixed(2)} ${unit}`;

  test("at a CRF: the restored file's score, its lead over the plain encode, and what a player shows", async () => {
    const options = { ...QUICK, crf: 38 };
    const { file, reason, model, codec } = await shrink(source, at("auto.mp4"), { ...options, metric, adapt: false });
    const plain = await shrink(source, at("plain.mp4"), { ...options, model: "full-size" });
    const [played, restored] = await scoresOf(file);
    const [plainScore] = await scoresOf(plain.file);
    expect(reason).toContain(`restores best at this size: ${figure(restored)}`);
    expect(reason).toContain(`That is ${figure(restored - plainScore)} above the plain encode`);
    expect(reason).toContain(`An ordinary player shows ${figure(played)}`);
    const { results } = await evaluate(source, { ...QUICK, model, crf: codec.crf, metric });
    expect(figure(results[0][field])).toBe(figure(restored));
  });

  test("at a size: what any player shows, padding included", async () => {
    const options = { ...QUICK, size: 4000, scale: 2, metric };
    const { file, reason } = await shrink(source, at("fitted.mp4"), options);
    const [played, restored] = await scoresOf(file);
    expect(played).toBeLessThan(restored - 1);
    expect(reason).toContain(`looks best in any player at this size: ${figure(played)}`);
  });
});

test("a metric needs something to choose", async () => {
  await expect(shrink(source, at("no.mp4"), { model: "lanczos", metric: "vmaf" })).rejects.toMatchObject({
    code: "invalid-option",
  });
});
