import { expect, test } from "vitest";
import { atRate, encodingForBrowsers, faultIn, LOSSLESS, playsInBrowsers } from "../src/media/index.ts";

const H264 = { codec: "h264", preset: "slow", chroma: "420" };
const AV1 = { ...H264, codec: "av1", encoder: "webcodecs" };

test("H.264 in 4:2:0 goes to the web as it is", () => {
  expect(encodingForBrowsers(atRate(H264, "crf", 22))).toBeUndefined();
});

test.each([
  ["HEVC", atRate({ ...H264, codec: "hevc", tune: "psnr" }, "crf", 28), atRate({ ...H264, tune: "psnr" }, "crf", 28)],
  ["H.264 in 4:4:4", atRate({ ...H264, chroma: "444" }, "qp", 30), atRate(H264, "qp", 30)],
  ["lossless H.264", atRate(H264, "qp", 0), atRate(H264, "qp", 1)],
  ["AV1 at a level that x264 lacks", atRate(AV1, "qp", 60), atRate(H264, "qp", 37)],
  ["AV1 at a bitrate", atRate(AV1, "bitrate", 500_000), atRate(H264, "bitrate", 500_000)],
  ["FFV1", LOSSLESS, atRate({ ...H264, preset: "veryfast" }, "qp", 27)],
])("%s does not play everywhere, and is replaced", (_, encoding, expected) => {
  expect(playsInBrowsers(encoding)).toBe(false);
  expect(encodingForBrowsers(encoding)).toEqual(expected);
  expect([playsInBrowsers(expected), faultIn(expected)]).toEqual([true, undefined]);
});
