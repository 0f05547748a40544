// The papers' PSNR-Y and the stored plane's disagree here on purpose.

import { expect, test } from "vitest";
import { HEVC, lossy } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { FULL_SIZE, filterModel } from "../../core/src/model/filters.ts";
import { steadyTiming } from "../../core/src/video/timing.ts";
import { errorOf } from "../../metrics/src/score.ts";
import { clipTable, datasetOf } from "../src/publish/dataset.ts";
import { chartAsSvg } from "../src/report/chart.ts";
import { buildReport } from "../src/report/report.ts";

const clip = { name: "clip", video: { format: { width: 64, height: 64 }, timing: steadyTiming(1, 25, 1) } };
const backend = { name: "none", device: "none" };

function measurement({ info }, encoding, bytes, psnrY, psnrPlaneY) {
  const planeErrors = [{ y: errorOf(psnrPlaneY), u: 1, v: 1 }];
  const scores = [{ psnrY, psnrRgb: psnrY, ssimY: null, msSsimY: null, psnrPlaneY }];
  const played = { planeErrors, scores: [{}] };
  return { model: info, encoding, border: 0, scores, planeErrors, played, fidelity: [], packets: [{ bytes }] };
}

const curves = [37, 27].flatMap((qp, step) => [
  measurement(filterModel("lanczos", 2), lossy({ qp }), 1000 << step, 41 + step, 33 + step),
  measurement(FULL_SIZE, lossy({ qp }), 1000 << step, 40 + step, 40 + step),
]);

test("a lossy report's winner, BD figures and chart go by the stored plane", () => {
  const report = buildReport(clip, backend, curves);
  expect(report.summary).toMatch(/By Y-plane PSNR, Full size wins at every bitrate/);
  expect(report.comparisons).toMatchObject([
    { metric: "psnrPlaneY", bdPsnr: expect.closeTo(-7), otherMetrics: { psnrY: { quality: expect.closeTo(1) } } },
  ]);
  expect(chartAsSvg(report)).toContain("Y-plane PSNR, dB against bitrate");
});

test("the papers' PSNR-Y decides when it is asked for, and for lossless results", () => {
  const report = buildReport(clip, backend, curves, { metric: "psnrY" });
  expect(report.summary).toMatch(/By PSNR-Y, Lanczos ×2 wins/);
  expect(report.comparisons).toMatchObject([{ metric: "psnrY", bdPsnr: expect.closeTo(1) }]);
  expect(buildReport(clip, backend, [measurement(FULL_SIZE, LOSSLESS, 1000, 30, 31)]).metric).toBe("psnrY");
});

test("a point whose luma is exact is left out of the curves", () => {
  const { notes } = buildReport(clip, backend, [measurement(FULL_SIZE, lossy({ qp: 0 }), 1000, 55, 100)]);
  expect(notes).toEqual(["Full size at QP 0 is lossless in luma, and is left out of the curves"]);
});

test("a verdict averages the errors of all frames, as ffmpeg does", () => {
  const twoFrames = (model, psnrsY, planes) => {
    const [first, second] = planes.map((plane, frame) => measurement(model, HEVC, 500, psnrsY[frame], plane));
    const joined = ["scores", "planeErrors", "packets"].map((part) => [part, [...first[part], ...second[part]]]);
    return { ...first, ...Object.fromEntries(joined) };
  };
  const longer = { ...clip, video: { ...clip.video, timing: steadyTiming(2, 25, 1) } };
  const { exactFrames, verdict } = buildReport(longer, backend, [
    twoFrames(filterModel("lanczos", 2), [30, 100], [30, 100]),
    twoFrames(FULL_SIZE, [30, 30], [35, 35]),
  ]);
  expect(exactFrames).toBe(1);
  expect(verdict.sentences).toEqual(["At the same 1.00 KB, Full size (plain HEVC) is 2.0 dB better in Y-plane PSNR."]);
});

test("a dataset's mean is that of its clips' decibels", () => {
  const reports = [30, 40].map((plane) => buildReport(clip, backend, [measurement(FULL_SIZE, HEVC, 1000, 20, plane)]));
  expect(clipTable(datasetOf(reports)).rows).toContainEqual(["Mean", "35.00"]);
});
