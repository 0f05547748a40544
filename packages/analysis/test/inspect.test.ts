import { expect, test } from "vitest";
import { demoFrames, noise } from "../../../testing/media.ts";
import { contextOf, framesOf, startCpuBackend } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { filterModel } from "../../core/src/model/filters.ts";
import { drawNoise } from "../../core/src/model/noise.ts";
import { shrinkGroup } from "../../core/src/pipeline/method.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";
import { scoreFrame, ssimMap } from "../../metrics/src/score.ts";
import { difference, ssimHeatMap } from "../src/inspect/difference.ts";
import { detailBands, hiddenPattern } from "../src/inspect/hidden-detail.ts";

const reds = ({ data }) => [...data.filter((_, i) => i % 4 === 0)];

test("a bicubic shrink hides nothing, even at a size that is no multiple of the factor", async () => {
  const size = { width: 23, height: 18 };
  const [data] = demoFrames(size.width, size.height, 1);
  const backend = await startCpuBackend();
  const method = { ...filterModel("bicubic", 4), encoding: LOSSLESS };
  const [small] = await framesOf(
    backend,
    await shrinkGroup(backend.upload([data], rgbaFormat(size)), method, contextOf(backend)),
  );
  small[4] += 2;
  const pattern = hiddenPattern({ ...size, data }, { width: 6, height: 5, data: small }, 4, 8);
  expect(reds(pattern)).toEqual([128, 144, ...Array(28).fill(128)]);
});

test("stripes show in one band, beside the mean", () => {
  const data = noise(4 * 8 * 4, 1).map((_, i) => ((i >> 2) % 2 ? 90 : 110));
  const bands = reds(detailBands({ width: 8, height: 4, data }, 4));
  expect(bands).toEqual([100, 100, 128, 128, 128, 128, 168, 168, ...Array(24).fill(128)]);
});

test("the difference and the heat map are lit only around what differs", () => {
  const [data] = demoFrames(40, 13, 1);
  const first = { width: 40, height: 13, data };
  const second = { ...first, data: data.map((level, i) => (i >> 2 === 6 * 40 + 20 ? level ^ 16 : level)) };
  const litColumns = (picture) => [...new Set(reds(picture).flatMap((red, i) => (red ? i % 40 : [])))];
  expect(reds(difference(first, second, 8)).filter(Boolean)).toEqual([128]);
  const lit = litColumns(ssimHeatMap(first, second, 0.9));
  expect(lit).toContain(20);
  expect(lit.filter((x) => Math.abs(x - 20) > 5)).toEqual([]);

  const { values } = ssimMap(first, second);
  expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(scoreFrame(first, second, 0).ssimY, 6);
  const tiny = { width: 10, height: 13, data };
  expect(ssimHeatMap(tiny, tiny, 0.5)).toBeUndefined();
});

test("the noise is standard normal, and neighbours are unrelated", () => {
  const values = drawNoise(0, 10, { x: 0, y: 0, width: 100, height: 100 });
  const mean = (of) => values.reduce((sum, value, i) => sum + of(value, i), 0) / values.length;
  expect(mean((value) => value)).toBeCloseTo(0, 1.7);
  expect(mean((value) => value ** 2)).toBeCloseTo(1, 1.5);
  expect(mean((value) => value ** 4)).toBeCloseTo(3, 0.7);
  for (const step of [1, 100, 10_000]) expect(mean((value, i) => value * values.at(i - step))).toBeCloseTo(0, 1.7);
});

test.each([
  [100, [0, 0, 0]],
  [130, [1, 0, 0]],
  [250, [1, 1, 0]],
  [0, [1, 1, 1]],
])("flat grey at 100 against %i has the heat map's colour for its SSIM", (level, lit) => {
  const flat = (value) => ({ width: 12, height: 12, data: new Uint8Array(4 * 144).fill(value) });
  // Without contrast, SSIM is its luminance term alone.
  const [a, b] = [100, level].map((value) => 16 + (219 * value) / 255);
  const ssim = (2 * a * b + 2.55 ** 2) / (a * a + b * b + 2.55 ** 2);
  const heat = (3 * (1 - ssim)) / 0.5;
  const colour = [...Uint8ClampedArray.from([0, 1, 2], (channel) => 255 * (heat - channel))];
  expect([...ssimHeatMap(flat(100), flat(level), 0.5).data]).toEqual(
    Array(144)
      .fill([...colour, 255])
      .flat(),
  );
  expect(colour.map(Math.sign)).toEqual(lit);
});
