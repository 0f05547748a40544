import { expect, test } from "vitest";
import { STUDIO_DEFAULTS } from "../../../packages/rescale/src/request/index.ts";
import { encodingOf, withinCodec } from "../src/stores/encoder-choices.ts";
import { formatChoices, formatLink, parseChoices } from "../src/stores/saved-choices.ts";

const FIRST_VISIT = {
  job: "rescale",
  model: "live",
  upscaler: "ristn",
  codec: "hevc",
  qp: 27,
  crf: 28,
  bitrate: 800_000,
  preset: "veryfast",
  chroma: "420",
  tune: "none",
  rate: "qp",
  backend: "auto",
};

test("a first visit has the released defaults", () => expect(STUDIO_DEFAULTS).toEqual(FIRST_VISIT));

test.each([
  [
    "d735e93's saved settings",
    "job=upscale&model=lanczos-x2&upscaler=md-avsr&blur=1.2&rival=selfc%401&seed=7&codec=h264&qp=51&preset=slow&chroma=444&backend=ort-webgpu",
    {
      job: "upscale",
      model: "lanczos-x2",
      upscaler: "md-avsr",
      blur: 1.2,
      rival: "selfc@1",
      seed: 7,
      codec: "h264",
      qp: 51,
      preset: "slow",
      chroma: "444",
      backend: "ort-webgpu",
    },
  ],
  ["d735e93's link", "model=mimo-vrn&codec=lossless&qp=0", { model: "mimo-vrn", codec: "lossless", qp: 0 }],
  [
    "231d805's saved settings",
    "job=fit&model=tvrn%2Bselfc-codec&adapt=false&vmaf=true&codec=av1&qp=62.25&preset=placebo&chroma=420&tune=ssim&rate=bitrate&crf=30.5&bitrate=1500000&audio=64000&backend=wasm",
    {
      job: "fit",
      model: "tvrn+selfc-codec",
      adapt: false,
      vmaf: true,
      codec: "av1",
      qp: 62.25,
      preset: "placebo",
      chroma: "420",
      tune: "ssim",
      rate: "bitrate",
      crf: 30.5,
      bitrate: 1_500_000,
      audio: 64_000,
      backend: "wasm",
    },
  ],
  [
    "231d805's link",
    "job=files&model=tvrn+live-x1.5&adapt=true&rate=crf&crf=22&audio=none",
    { job: "files", model: "tvrn+live-x1.5", adapt: true, rate: "crf", crf: 22, audio: "none" },
  ],
])("%s is read whole, and survives being saved again", (_, query, choices) => {
  expect(parseChoices(query)).toEqual({ choices, refused: [] });
  expect(parseChoices(formatChoices(choices))).toEqual({ choices, refused: [] });
});

test("a link keeps the depth and SDR", () => {
  const asked = { depth: 10, sdr: true };
  expect(parseChoices(formatLink({ ...STUDIO_DEFAULTS, ...asked })).choices).toMatchObject(asked);
  expect(parseChoices("depth=12").refused).toEqual(["depth=12"]);
});

test("an impossible value is named, and an unknown key is skipped", () => {
  const refused = ["job=dance", "model=", "adapt=1", "seed=1.5", "preset=6", "backend=native", "qp=52"];
  expect(parseChoices([...refused, "later=1", "tune=psnr"].join("&"))).toEqual({ choices: { tune: "psnr" }, refused });
});

test("the location, a trim and a sample are neither kept nor taken from a link", () => {
  const own = { keepLocation: true, start: 1, end: 2, sample: 3 };
  expect(formatChoices(own)).toBe("");
  expect(parseChoices("keepLocation=true&start=1&end=2&sample=3")).toEqual({ choices: {}, refused: [] });
});

test("a link keeps the effort, key frames, a cap and a tune, but gives an encoder no parameters", () => {
  const asked = { effort: "best", keyint: 1.5, maxrate: 2e6, tune: "grain" };
  const hostile = { encoderParams: "csv=log", params: "csv=log" };
  expect(parseChoices(formatChoices({ ...asked, ...hostile })).choices).toEqual(asked);
  const { choices, refused } = parseChoices("encoderParams=csv%3Dlog&params=csv%3Dlog&keyint=1:csv%3Dlog");
  expect({ choices, refused }).toEqual({ choices: {}, refused: ["keyint=1:csv=log"] });
  expect(encodingOf({ ...STUDIO_DEFAULTS, ...hostile })).toEqual(encodingOf(STUDIO_DEFAULTS));
});

test("the form gives up a QP for a cap, and a tune that the codec lacks", () => {
  expect(withinCodec({ ...STUDIO_DEFAULTS, maxrate: 5e5, tune: "film" })).toMatchObject({
    rate: "crf",
    bitrate: 5e5,
    tune: "none",
  });
});

test("a link has only what is in use, and no backend", () => {
  const choices = { ...STUDIO_DEFAULTS, rate: "crf", backend: "wasm", keepLocation: true };
  expect(formatLink(choices)).toBe("model=live&codec=hevc&crf=28&preset=veryfast&chroma=420&tune=none&rate=crf");
  expect(formatLink({ ...choices, job: "upscale" })).toMatch(/^job=upscale&model=live&upscaler=ristn&/);
});
