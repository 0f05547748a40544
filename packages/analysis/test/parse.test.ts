import { expect, test } from "vitest";
import { ALL_PRESETS, CHROMA_FORMATS, CODECS } from "../../core/src/media/encoders.ts";
import * as parse from "../src/text/parse.ts";

const { parseBitrate, parseBitrates, parseBytes, parseChoice, parseHeight, parseNumber, parseScale, parseSeconds } =
  parse;
const oneOf = (choices) => (text) => parseChoice(text, choices);

test.each([
  [
    "a size",
    parseBytes,
    {
      "8MB": 8e6,
      " 8.2 mb": 8.2e6,
      "500k": 5e5,
      "1.5GB": 1.5e9,
      1234: 1234,
      "77 B": 77,
      "8MiB": 2 ** 23,
      "1.5 kib": 1536,
    },
    ["", "0", "-1MB", "MB", "8iB", "8Mbit"],
  ],
  [
    "a bitrate",
    parseBitrate,
    { "800k": 8e5, "1.5 Mbps": 1.5e6, "800 kbit/s": 8e5, "800Kb/s": 8e5, "2 MBIT": 2e6, 64000: 64e3 },
    ["800", "fast", "3G", "1.5 M x"],
  ],
  [
    "a time",
    parseSeconds,
    {
      90: 90,
      "00:01:30": 90,
      "1:30.5": 90.5,
      "90:00": 5400,
      "1:2:3": 3723,
      "1m30s": 90,
      "1.5 min": 90,
      "2H": 7200,
      "500ms": 0.5,
      ".5 s": 0.5,
    },
    ["", "-1", "1:75", "1:60:00", "1:2:3:4", "s"],
  ],
  [
    "a height",
    parseHeight,
    { 720: 720, "720p": 720, "1080P": 1080, "540 px": 540, "4K": 2160 },
    ["p", "1080i", "1280x720"],
  ],
  ["a scale", parseScale, { 1.5: 1.5, "2x": 2, "×3": 3, X4: 4 }, ["x", "x2x", "1/2"]],
  [
    "one of",
    oneOf(CODECS),
    {
      HEVC: "hevc",
      x265: "hevc",
      "H.265": "hevc",
      "H.264": "h264",
      libx264: "h264",
      AVC: "h264",
      "SVT-AV1": "av1",
      FFV1: "lossless",
    },
    ["vp9", "", "hevc_nvenc"],
  ],
  ["one of", oneOf(ALL_PRESETS), { Slow: "slow", "Very Fast": "veryfast", 13: "13" }, ["1.3", "-1", "x265"]],
  ["one of", oneOf(CHROMA_FORMATS), { "4:2:0": "420", YUV444P: "444" }, ["4:2:2"]],
])("reads what is %s, and refuses the rest (%#)", (kind, read, values, refused) => {
  expect(Object.fromEntries(Object.keys(values).map((text) => [text, read(text)]))).toEqual(values);
  for (const text of refused) expect(() => read(text), text).toThrow(`is not ${kind}`);
});

test("a comma inside a number is refused as ambiguous, and a list is read", () => {
  for (const [read, text] of [
    [parseNumber, "1,5"],
    [parseScale, "1,5"],
    [parseHeight, "1,080p"],
    [parseSeconds, "1:30,5"],
    [parseBytes, "1,5MB"],
    [parseBitrate, "1,5M"],
    ...["1,5M", "500k,1,5M", "1,500 kbps", "800,000"].map((list) => [parseBitrates, list]),
    ...["1,5M", "500, 1,000"].map((list) => [(own) => parseBitrates(own, "k"), list]),
  ])
    expect(() => read(text), text).toThrow("is ambiguous");
  for (const list of ["500k,1M", "500000,1000000", "0.5M,1M", "500 kbit/s, 1 Mbps", "500 k 1 M"])
    expect(parseBitrates(list)).toEqual([5e5, 1e6]);
  expect(parseBitrates("200,400, 1.5M", "k")).toEqual([2e5, 4e5, 1.5e6]);
});
