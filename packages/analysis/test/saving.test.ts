// Each curve here gains 4 dB when its bytes double, so every saving is known.

import { describe, expect, test } from "vitest";
import { lossy } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { FULL_SIZE, filterModel } from "../../core/src/model/filters.ts";
import { steadyTiming } from "../../core/src/video/timing.ts";
import { errorOf } from "../../metrics/src/score.ts";
import { datasetAsText, reportAsText } from "../src/publish/text.ts";
import { pointsAsCsv } from "../src/report/csv.ts";
import { buildReport } from "../src/report/report.ts";

const clip = { name: "clip", video: { format: { width: 64, height: 64 }, timing: steadyTiming(1, 25, 1) } };
const reportOf = (...measurements) => buildReport(clip, { name: "none", device: "none" }, measurements.flat());

const FULL = FULL_SIZE.info;
const lanczos = (scale) => filterModel("lanczos", scale).info;
function network(scale) {
  const { restorer, ...info } = lanczos(scale);
  return { ...info, id: "net", title: "Net", hash: "abc", restorer: { ...restorer, network: true } };
}

const scoreOf = (psnr) => ({ psnrY: psnr, psnrRgb: psnr, ssimY: null, msSsimY: null, psnrPlaneY: psnr });
const errorsOf = (psnr) => [{ y: errorOf(psnr), u: 1, v: 1 }];

/** It needs `cost` times the bytes that the full size needs for its quality. A player shows 1.5 dB less of a network's. */
function point(model, bytes, cost = 1) {
  const psnr = 30 + 4 * Math.log2(bytes / cost / 1000);
  return {
    model,
    encoding: lossy({ qp: 27 }),
    border: 0,
    scores: [scoreOf(psnr)],
    planeErrors: errorsOf(psnr),
    played: { planeErrors: errorsOf(model.hash ? psnr - 1.5 : psnr), scores: [{}] },
    fidelity: [],
    packets: [{ bytes }],
    neighbour: { bytes: 2 * bytes, scores: [{ frame: 0, score: scoreOf(psnr + 4) }] },
  };
}

const curve = (model, cost, bytes = [1000, 2000, 4000]) => bytes.map((one) => point(model, one, cost));
const BEST = "the best plain encode (x265 veryfast: Full size or Lanczos ×2)";

describe.each([
  ["at one setting", (model, cost) => point(model, model.scale > 1 ? 1000 : 1500, cost)],
  ["along curves", curve],
])("%s", (_, measure) => {
  const against = (cost, lanczosCost) =>
    reportOf(measure(network(2), cost), measure(lanczos(2), lanczosCost), measure(FULL, 1));

  test("a network is not credited with what the scale saves, which is stated apart", () => {
    const { saving, verdict } = against(0.72, 0.8);
    expect(saving).toEqual({ percent: expect.closeTo(10, 6), against: BEST, metric: "psnrPlaneY" });
    expect(verdict.sentences.slice(0, 3)).toEqual([
      `Net ×2 takes 10.0% fewer bytes than ${BEST}, at equal Y-plane PSNR.`,
      "A player without the network is 0.89 dB below that encode in Y-plane PSNR, at equal bytes.",
      "The scale alone saves 20.0% against full size, which is not counted for the network.",
    ]);
  });

  test("a gain over the same small stream is a loss if the full size is better still", () => {
    const { saving, verdict } = against(1.25, 2);
    expect(saving.percent).toBeCloseTo(-25, 6);
    expect(verdict.sentences[0]).toBe(`Net ×2 takes 25.0% more bytes than ${BEST}, at equal Y-plane PSNR.`);
    expect(verdict.sentences.join()).not.toContain("The scale alone");
  });

  test("there is no figure far from all that was measured", () => {
    expect(against(20, 30).saving).toBeNull();
  });

  test("a filter is compared with the full size", () => {
    expect(reportOf(measure(lanczos(2), 0.8), measure(FULL, 1)).saving).toMatchObject({
      percent: expect.closeTo(20, 6),
      against: "the plain encode (x265 veryfast: Full size)",
    });
  });
});

test("a sweep takes the best scale on both sides at each bitrate", () => {
  const low = [1000, 2000];
  const high = [8000, 16_000];
  const { saving, verdict } = reportOf(
    [curve(network(1), 3, low), curve(network(1), 0.9, high)].flat(),
    [curve(network(2), 0.9, low), curve(network(2), 3, high)].flat(),
    [curve(FULL, 4, low), curve(FULL, 1, high)].flat(),
    [curve(lanczos(2), 1, low), curve(lanczos(2), 4, high)].flat(),
  );
  expect(saving.percent).toBeCloseTo(10, 6);
  expect(verdict.sentences[0]).toMatch(/^The best of Net and Net ×2 takes 10.0% fewer/);
});

test("with few points, a network that loses to the full size is not credited with a sag in the hull", () => {
  const bytes = [1000, 8000];
  const { saving, verdict } = reportOf(curve(network(1), 1.04, bytes), curve(FULL, 1, bytes), [
    point(lanczos(2), 250, 0.5),
    point(lanczos(2), 2000, 4),
  ]);
  expect(saving.percent).toBeCloseTo(-4, 0);
  expect(verdict.sentences[1]).toContain("1.73 dB below");
});

test("there is no figure without a plain curve of the same codec", () => {
  const ours = point(network(2), 1000);
  const plain = point(FULL, 1200);
  expect(reportOf(ours, { ...plain, neighbour: undefined }).saving).toBeNull();
  expect(reportOf({ ...ours, encoding: LOSSLESS }, plain).saving).toBeNull();
  expect(reportOf(plain, point(lanczos(2), 1000)).saving).toBeNull();
});

test("the terminal, a dataset's mean and the CSV give it", () => {
  const reports = [0.9, 0.7].map((cost) => reportOf(curve(network(1), cost), curve(FULL, 1)));
  expect(reportAsText(reports[0]).split("\n\n")[1]).toMatch(/^Net takes 10.0% fewer bytes/);
  expect(datasetAsText(reports)).toMatch(/^Mean of 2 clips: 20.0% fewer bytes/);
  const [heading, first] = pointsAsCsv(reports[0]).split("\n");
  expect(heading).toMatch(/,saving_percent,saving_against$/);
  expect(first.endsWith(`,${reports[0].saving.percent},${reports[0].saving.against}`)).toBe(true);
});
