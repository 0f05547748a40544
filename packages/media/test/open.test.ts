import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { H264, makeClip, noise, scratchFolder } from "../../../testing/media.ts";
import { STORED, stubDecoders } from "./stand-ins.ts";

const scratch = scratchFolder(afterAll);
afterEach(() => {
  vi.unstubAllGlobals();
  for (const path of ["../src/planes.ts", "../src/avc.ts"]) vi.doUnmock(path);
});

const SIDE = 32;
const clipAs = (name, ...options) =>
  readFileSync(makeClip(join(scratch, name), { width: SIDE, height: SIDE, frames: 3, codec: [...H264, ...options] }));
const limited = clipAs("limited.mp4");
const full = clipAs("full.mp4", "-color_range", "pc");
const isSoftware = ({ hardwareAcceleration }) => hardwareAcceleration === "prefer-software";

/** With fresh modules, which remember no earlier decoder. */
async function open(bytes) {
  vi.resetModules();
  return (await import("../src/open.ts")).openWithWebCodecs(new Blob([bytes]), "clip.mp4");
}

async function expectStoredPlanes(clip) {
  const { value: planes } = await clip.frames(0).next();
  expect([0, 1, 1.25].map((start) => planes[start * SIDE ** 2])).toEqual(STORED);
}

const squeezed = { values: [50, 68, 191], fullRange: false };

test("a full-range clip keeps its planes where the hardware decoder gives limited range, as on macOS", async () => {
  stubDecoders((config) => (config.colorSpace.fullRange && !isSoftware(config) ? squeezed : {}));
  const clip = await open(full);
  expect(clip.video.format.fullRange).toBe(true);
  await expectStoredPlanes(clip);
});

test("it goes to ffmpeg if no decoder keeps its range", async () => {
  stubDecoders(({ colorSpace }) => (colorSpace.fullRange ? squeezed : {}));
  expect(await open(full)).toBeUndefined();
  await expectStoredPlanes(await open(limited));
});

test.each([
  ["H.264", "mp4", ["-c:v", "libx264"]],
  ["HEVC", "mp4", ["-c:v", "libx265", "-x265-params", "log-level=error"]],
  ["VP9", "webm", ["-c:v", "libvpx-vp9"]],
  ["AV1", "mkv", ["-c:v", "libaom-av1", "-cpu-used", 8]],
])("10-bit %s is read only from a decoder that gives 10 bits", async (_, extension, codec) => {
  const options = { width: SIDE, height: SIDE, frames: 3, codec: [...codec, "-pix_fmt", "yuv420p10le"] };
  const deep = readFileSync(makeClip(join(scratch, `deep.${extension}`), options));
  // The known clips have another size.
  const giving = (formatFor) => (config) => (config.codedWidth === SIDE ? { format: formatFor(config) } : {});
  for (const hiding of ["I420", "RGBX", null]) {
    stubDecoders(giving(() => hiding));
    expect(await open(deep)).toBeUndefined();
    stubDecoders(giving((config) => (isSoftware(config) ? "I420P10" : hiding)));
    expect((await open(deep)).video.format.depth).toBe(10);
  }
});

test.each([
  [
    "has no software decoder",
    (config) => (isSoftware(config) ? new DOMException("", "NotSupportedError") : { format: null }),
  ],
  ["fails on the second frame", (_, time) => (time === 40_000 ? new DOMException("", "EncodingError") : {})],
  ["changes the known clip", () => squeezed],
])("a file goes to ffmpeg if the browser %s", async (_, behave) => {
  stubDecoders(behave);
  expect(await open(limited)).toBeUndefined();
});

test.each([
  ["../src/avc.ts", "isSurelyProgressive", 1],
  ["../src/planes.ts", "copyPlanes", 1],
  // Its first calls are about the first frames of the known clip and of this one. The later ones are amid decoding.
  ["../src/planes.ts", "depthOf", 5],
])("a fault of our own in %s, %s, is not hidden behind ffmpeg", async (path, name, failingCall) => {
  stubDecoders();
  const fault = new Error("ours");
  let calls = 0;
  vi.doMock(path, async (load) => {
    const module = await load();
    function failing(...args) {
      if (++calls === failingCall) throw fault;
      return module[name](...args);
    }
    return { ...module, [name]: failing };
  });
  await expect(open(limited)).rejects.toBe(fault);
});

test.each([
  ["mp4", []],
  ["mp4", ["-movflags", "frag_keyframe+empty_moov"]],
  ["mkv", []],
])("a damaged %s %s opens, goes to ffmpeg, or is refused with a cause", async (extension, options) => {
  stubDecoders();
  const whole = clipAs(`damaged.${extension}`, "-bf", 0, "-bsf:v", "filter_units=remove_types=6", ...options);
  expect(await open(whole)).toBeDefined();
  const { openWithWebCodecs } = await import("../src/open.ts");
  const random = new Uint16Array(noise(4 * 60, 1).buffer);
  for (let at = 0; at < random.length; at += 2) {
    const bytes = whole.with(random[at] % whole.length, random[at + 1]);
    await openWithWebCodecs(new Blob([bytes]), "clip").catch((error) => expect(error.code).toBe("invalid-input"));
  }
});
