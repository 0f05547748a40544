import { expect, test } from "vitest";
import { checkRequest, keyOf, OPTIONS, WHOLE_WORK } from "../src/request/index.ts";

test("a checked request passes the check unchanged, as it must between the CLI and its lanes", () => {
  const typed = {
    model: "Auto, live",
    scale: "2x, 1.5",
    bitrate: "500k,1M",
    frames: "3..9",
    preset: 6,
    metric: "SSIM",
  };
  const checked = checkRequest("evaluate", { ...typed, seed: undefined });
  expect(checked).toStrictEqual({
    model: ["auto", "live"],
    scale: [2, 1.5],
    bitrate: [5e5, 1e6],
    frames: [3, 9],
    preset: "6",
    metric: "ssim-y",
  });
  expect(checkRequest("evaluate", JSON.parse(JSON.stringify(checked)))).toStrictEqual(checked);
  expect(checkRequest("compare", { offset: "auto,-2" })).toEqual({ offset: [null, -2] });
});

test.each([
  ["shrink", null, "the options must be an object"],
  ["shrink", { seed: 1 }, 'there is no option "seed"'],
  ["shrink", { job: "fit" }, 'there is no option "job"'],
  ["shrink", { qp: [20, 30] }, '`qp` is invalid: "20,30" is not a number'],
  ["shrink", { qp: "20, 30" }, "is not a single value"],
  ["shrink", { qp: 20.5 }, "is not a whole number"],
  ["shrink", { crf: Number.NaN }, "is not a number from 0 to 63"],
  ["shrink", { size: Number.POSITIVE_INFINITY }, "is not a size"],
  ["shrink", { height: 721 }, "is not an even number"],
  ["shrink", { start: -1 }, "is not a time"],
  ["shrink", { audio: 4000 }, "from 8k to 512k"],
  ["shrink", { force: 1 }, "is not true or false"],
  ["shrink", { model: 3 }, "is not a model's name"],
  ["shrink", { signal: {} }, "is not an AbortSignal"],
  ["shrink", { keyint: 0 }, "is not a time above 0"],
  ["shrink", { encoderParams: "me=umh merange=64" }, '"me=umh merange=64" is not a parameter'],
  ["shrink", { encoderParams: "me=umh:merange=" }, '"merange=" is not a parameter'],
  ["shrink", { encoderParams: ":" }, "is not a list of parameters"],
  ["shrink", { encoderParams: "me=umh:CRF=20" }, '"crf" belongs to the rate control'],
  ["studio", { encoderParams: "me=umh" }, 'there is no option "encoderParams"'],
  ["evaluate", { qp: [] }, "is not a list"],
  ["evaluate", { frames: [9, 3] }, "is not a first and a last frame"],
])("%s refuses %j", (operation, options, message) => {
  expect(() => checkRequest(operation, options)).toThrow(
    expect.objectContaining({ code: "invalid-option", message: expect.stringContaining(message) }),
  );
});

test("parameters are read as the encoders' manuals write them", () => {
  const { encoderParams } = checkRequest("shrink", { encoderParams: "me=hex: --no-sao:deblock=-1:-1:8x8dct=0:me=umh" });
  expect(encoderParams).toBe("no-sao=1:deblock=-1,-1:8x8dct=0:me=umh");
});

test("a key changes with just the options of its parts, in whatever order they come", () => {
  for (const [name, { decides }] of Object.entries(OPTIONS))
    for (const part of WHOLE_WORK)
      expect(keyOf({ [name]: 1 }, [part]) !== keyOf({}, [part]), `${name}, ${part}`).toBe(part === decides);
  const key = keyOf({ audio: "none", start: 0 }, WHOLE_WORK);
  expect(keyOf({ start: 0, keepLocation: false, end: undefined, audio: "none" }, WHOLE_WORK)).toBe(key);
});
