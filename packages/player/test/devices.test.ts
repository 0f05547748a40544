// The player on frames that behave as those of browsers and hardware decoders that we do not have.

import { afterAll, expect, test, vi } from "vitest";
import { largestDifference, noise } from "../../../testing/media.ts";
import { codingOf } from "../src/gpu/conversion.ts";
import { Intake } from "../src/gpu/intake.ts";
import { HEADER_BYTES, planeBytes } from "../src/gpu/planes.ts";
import { pictureOf } from "../src/picture.ts";
import { genericPlan } from "../src/plan.ts";
import { obstacleToRestoring } from "../src/restorable.ts";
import { startDevice } from "./device.ts";

const device = await startDevice();
afterAll(() => device.destroy());

const SIZE = { width: 16, height: 8 };
const PIXELS = SIZE.width * SIZE.height;
/** As NV12, with colours that no conversion clips. */
const DETAILED = noise(1.5 * PIXELS, 1).map((value, at) => (at < PIXELS ? 80 + value / 3 : 108 + value / 6));
const flat = (luma) => DETAILED.map((_, at) => (at < PIXELS ? luma : 128));

const BT709 = { matrix: "bt709", primaries: "bt709", transfer: "bt709" };
const SILENT = { matrix: null, primaries: null, transfer: null, fullRange: null };

/** The gains from V to red, from U and V to green, and from U to blue. */
const GAINS = { bt709: [1.5748, 0.1873, 0.4681, 1.8556], bt601: [1.402, 0.3441, 0.7141, 1.772] };
/** To sRGB's primaries. */
const FROM_SMPTE_170M = [
  [0.939543, 0.050181, 0.010276],
  [0.017772, 0.965793, 0.016435],
  [-0.001622, -0.00437, 1.005992],
];

const toSrgb = (light) => (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
const fromSrgb = (value) => (value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

/** With chroma repeated. */
function rgbOf(planes, { matrix = "bt709", fullRange, appleGamma, primaries, blueGain = 3 }) {
  const [black, span, chromaSpan] = fullRange ? [0, 255, 255] : [16, 219, 224];
  const [red, greenU, greenV, blue] = GAINS[matrix];
  return Array.from({ length: PIXELS }, (_, at) => {
    const cell = PIXELS + SIZE.width * Math.floor(at / SIZE.width / 2) + 2 * Math.floor((at % SIZE.width) / 2);
    const y = (planes[at] - black) / span;
    const [u, v] = [planes[cell], planes[cell + 1]].map((value) => (value - 128) / chromaSpan);
    const light = [y + red * v, y - greenU * u - greenV * v, y + Math.min(blue, (blueGain * chromaSpan) / 255) * u]
      .map((value) => Math.min(1, Math.max(0, value)))
      .map((value) => (appleGamma ? value ** 1.961 : fromSrgb(value)));
    const mix = (row) => row.reduce((sum, share, channel) => sum + share * light[channel], 0);
    return (primaries?.map(mix) ?? light).map(toSrgb);
  });
}

function half(value) {
  const exponent = Math.max(-14, Math.floor(Math.log2(value)));
  return 1024 * (exponent + 14) + Math.round(1024 * (value / 2 ** exponent));
}

vi.stubGlobal(
  "VideoFrame",
  class {
    constructor(frame) {
      Object.assign(this, frame);
    }
    close() {}
  },
);

// A texture can stand in for an external one.
device.importExternalTexture = ({ source: { rgb, imports } }) => {
  if (!imports) throw new DOMException("", "NotSupportedError");
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: SIZE, format: "rgba16float", usage });
  const halves = Uint16Array.from(
    rgb.flatMap((pixel) => [...pixel, 1]),
    half,
  );
  device.queue.writeTexture({ texture }, halves, { bytesPerRow: 8 * SIZE.width }, SIZE);
  return texture.createView();
};

/** `truth` is how the browser converts the planes, whatever `colorSpace` says. */
function frameOf(planes, { format = "NV12", colorSpace, truth, imports = true }) {
  const rgb = rgbOf(planes, truth);
  const bgrx = rgb.flatMap((pixel) => [...pixel.toReversed(), 1]).map((value) => Math.round(255 * value));
  return { format, colorSpace, rgb, imports, copyTo: vi.fn(async (to) => to.set(format === "NV12" ? planes : bgrx)) };
}

/** Plays the frames, and gives what the renderer gets of the last. `coding` is a tag's. */
async function play(frames, coding = codingOf([frames[0].colorSpace], SIZE), stored = undefined) {
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const size = HEADER_BYTES + planeBytes(SIZE);
  const planes = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST });
  const intake = await Intake.create(device, genericPlan(SIZE, coding, 1), planes, frames[0], stored);
  for (const frame of frames) await intake.take(frame, false);
  const readable = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(planes, 0, readable, 0, size);
  device.queue.submit([encoder.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  return { look: intake.look, planes: new Uint8Array(readable.getMappedRange().slice(HEADER_BYTES)) };
}

test.each([
  ["a software decoder's frame", { tag: false, says: false, fullRange: false, appleGamma: false }],
  ["a frame in full range", { tag: true, says: true, fullRange: true, appleGamma: false }],
  ["a frame of Chrome on macOS", { tag: false, says: false, fullRange: false, appleGamma: true }],
  ["a frame that VideoToolbox has squeezed", { tag: true, says: false, fullRange: false, appleGamma: true }],
  ["Safari's frame of an export", { tag: false, says: true, fullRange: false, appleGamma: false }],
  ["Safari's frame of a stream", { says: true, fullRange: false, appleGamma: false }],
  ["a frame of a stream in full range", { says: true, fullRange: true, appleGamma: false }],
])("%s looks as the browser shows it, and stays on the GPU", async (_, { tag, says, ...truth }) => {
  const frames = [0, 1].map(() => frameOf(DETAILED, { colorSpace: { ...BT709, fullRange: says }, truth }));
  const { look, planes } = await play(frames, tag === undefined ? undefined : { matrix: "bt709", fullRange: tag });
  expect(look).toEqual({ matrix: "bt709", ...truth });
  expect(planes).toEqual(DETAILED);
  expect(frames[1].copyTo).not.toHaveBeenCalled();
});

test.each([
  ["black tells the range", 16, true, { fullRange: false, appleGamma: false }],
  ["grey tells the gamma", 120, false, { fullRange: false, appleGamma: true }],
  ["luma above white misleads in neither", 250, false, { fullRange: false, appleGamma: false }],
])("in a flat frame, %s", async (_, luma, says, truth) => {
  const { look } = await play([frameOf(flat(luma), { colorSpace: { ...BT709, fullRange: says }, truth })]);
  expect(look).toMatchObject(truth);
});

test.each([
  ["imported, as on Windows and macOS", { imports: true, truth: {} }, 0],
  ["imported with BT.601", { imports: true, truth: { matrix: "bt601", primaries: FROM_SMPTE_170M } }, 0],
  ["copied through libyuv", { imports: false, truth: { blueGain: 2 } }, 1],
])("Firefox's frame gives its planes back when it is %s", async (_, route, rounding) => {
  const frame = frameOf(DETAILED, { format: "BGRX", colorSpace: SILENT, ...route });
  const stored = { matrix: route.truth.matrix ? "smpte170m" : "bt709" };
  const { planes } = await play([frame], codingOf([SILENT, stored], SIZE), stored);
  expect(largestDifference(planes, DETAILED)).toBeLessThanOrEqual(rounding);
});

test.each([
  ["upright SDR", { colorSpace: BT709, rotation: 0 }, [16, 8], true],
  ["a stream", {}, [16, 8], true],
  ["upside down", { rotation: 180 }, [16, 8], false],
  ["mirrored", { flip: true }, [16, 8], false],
  ["PQ", { colorSpace: { transfer: "pq" } }, [16, 8], false],
  ["8-bit AV1", { codec: "av01.0.12M.08" }, [16, 8], true],
  ["10-bit AV1", { codec: "av01.0.04M.10" }, [16, 8], false],
  ["8-bit VP9", { codec: "vp09.00.10.08" }, [16, 8], true],
  ["10-bit HEVC", { codec: "hev1.2.4.L30.90" }, [16, 8], false],
  ["10-bit H.264", { codec: "avc1.6e000a" }, [16, 8], false],
  ["a stream on its side", {}, [8, 16], false],
])("a video that is %s is known as such where its frames are silent", (_, header, [videoWidth, videoHeight], is) => {
  const frame = { format: "BGRX", colorSpace: SILENT, visibleRect: SIZE };
  const obstacle = obstacleToRestoring(undefined, pictureOf(frame, header, { videoWidth, videoHeight }));
  expect(obstacle?.reason).toBe(is ? undefined : "unsupported-video");
});
