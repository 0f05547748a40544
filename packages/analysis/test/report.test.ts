import { describe, expect, test } from "vitest";
import { HEVC } from "../../../testing/pipeline.ts";
import { fieldsOf } from "../../core/src/media/encoding-fields.ts";
import { sliceTiming } from "../../core/src/video/timing.ts";
import { drawChart } from "../src/report/chart.ts";
import { compareCurves, curvesOf, pairWithBaselines } from "../src/report/curves.ts";
import { outcomeOf } from "../src/report/verdict.ts";
import { withDistinctLabels } from "../src/text/names.ts";
import { Pace } from "../src/text/pace.ts";

/** Each point is `[kbit/s, dB]`. */
const points = (model, scale, ...list) =>
  list.map(([rate, psnrY]) => ({
    name: model === "lanczos" ? `lanczos-x${scale}` : model,
    model,
    label: `${model} ×${scale}`,
    scale,
    hash: null,
    codec: fieldsOf(HEVC),
    bytes: 100 * rate,
    kbitPerSecond: rate,
    psnrY,
    msSsimY: null,
  }));

const half = points("lanczos", 2, [1000, 34], [100, 30]);

describe("the summary", () => {
  const winners = (...lists) => outcomeOf(lists.flat(), "psnrY").sentences.at(-1);

  test("names the bitrate at which two curves cross", () => {
    expect(winners(half, points("full-size", 1, [100, 28.01], [1000, 36.01]))).toBe(
      "By PSNR-Y, lanczos ×2 wins from 100 to 316 kbit/s and full-size ×1 from 316 to 1,000 kbit/s.",
    );
  });

  test("claims nothing below the bitrates that every curve has reached", () => {
    expect(winners(half, points("full-size", 1, [500, 36], [4000, 44]))).toBe(
      "By PSNR-Y, full-size ×1 wins at every bitrate from 500 to 4,000 kbit/s.",
    );
  });

  test("copes with points of equal bytes, and is absent without curves or scores", () => {
    expect(winners(half, points("flat", 1, [200, 50], [200, 50]))).toContain("flat ×1 wins at every bitrate");
    expect(winners(half, points("full-size", 1, [500, 36]))).toBeUndefined();
    expect(outcomeOf([...half, ...points("a", 2, [1, 1], [2, 2])], "msSsimY").sentences).toEqual([]);
  });
});

test("each curve is compared with Lanczos at its own factor, and with full size", () => {
  const curves = curvesOf(
    [
      ["a", 4],
      ["b", 1],
      ["lanczos", 4],
      ["lanczos", 2],
      ["full-size", 1],
    ].flatMap(([model, scale]) => points(model, scale, [100, 30], [200, 32])),
  );
  expect(pairWithBaselines(curves).map(({ curve, baseline }) => `${curve.label} / ${baseline.label}`)).toEqual([
    "a ×4 / lanczos ×4",
    "a ×4 / full-size ×1",
    "b ×1 / lanczos ×2",
    "b ×1 / full-size ×1",
    "lanczos ×4 / full-size ×1",
    "lanczos ×2 / full-size ×1",
  ]);
  expect(compareCurves(curves[0], curves[2], "msSsimY").note).toBe("the frames are too small for MS-SSIM-Y");
});

test("two packages of one name keep their curves apart", () => {
  const twins = ["aaaaaaaa", "bbbbbbbb"].flatMap((hash) => half.map((point) => ({ ...point, hash })));
  expect(curvesOf(withDistinctLabels(twins)).map(({ label }) => label)).toEqual([
    "lanczos ×2 [aaaaaa]",
    "lanczos ×2 [bbbbbb]",
  ]);
});

test("the chart has a logarithmic rate axis, and names stay text in it", () => {
  const name = '</text><script>"&\u0007';
  const curves = curvesOf(points(name, 2, [10, 30], [100, 31], [1000, 32]));
  const options = { width: 900, height: 500, metric: "psnrY", theme: "light" };
  const { svg, spots } = drawChart(curves, { name, firstFrame: 5, frames: 10 }, options);
  expect(spots[1].x - spots[0].x).toBeCloseTo(spots[2].x - spots[1].x);
  expect(spots[2].y).toBeLessThan(spots[0].y);
  expect(svg).toContain("Frames 5–14 · x265 veryfast, 4:2:0");
  expect(svg).toContain(">&#60;/text&#62;&#60;script&#62;&#34;&#38; </text>");
  expect(svg).not.toMatch(/<script|NaN/);
  const lone = drawChart(curvesOf(points("a", 2, [10, 30])), { name, firstFrame: 0, frames: 1 }, options);
  expect(lone.svg).not.toContain("NaN");
});

test("the time left starts afresh for the next clip, whose task has the same name", () => {
  const pace = new Pace();
  const left = (done, time) => pace.secondsLeft({ task: "Shrinking", done, total: 10 }, time);
  expect([left(0, 0), left(5, 50_000), left(0, 100_000), left(5, 101_000)]).toEqual([undefined, 50, undefined, 1]);
});

test("a slice of a variable frame rate keeps its frames' times", () => {
  const runs = [
    [3, 10],
    [2, 20],
    [4, 5],
  ];
  expect(sliceTiming({ timescale: 100, start: 7, runs }, 4, 3)).toEqual({
    timescale: 100,
    start: 57,
    runs: [
      [1, 20],
      [2, 5],
    ],
  });
});
