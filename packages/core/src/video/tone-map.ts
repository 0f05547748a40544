// HDR to SDR. The transfer functions are those of ITU-R BT.2100, and the reference white is BT.2408's.

import { CHROMA_SHIFT, growingRows } from "./chroma.ts";
import { coefficients } from "./colour.ts";
import { type Bytes, chromaPlane, type FrameFormat } from "./frame.ts";

const WHITE_NITS = 203;
const HLG_PEAK_NITS = 1000;
const HLG_SYSTEM_GAMMA = 1.2;
const SDR_GAMMA = 2.4;
/** Light up to this share of the reference white is kept as it is. All above is bent into what is left. */
const KNEE = 0.5;
const TABLE_STEPS = 4095;

const BT2020_TO_BT709 = [
  [1.6605, -0.5876, -0.0728],
  [-0.1246, 1.1329, -0.0083],
  [-0.0182, -0.1006, 1.1187],
];

/** A function on 0 to 1, by table: a power for each sample would take most of the time. */
function tabled(curve: (value: number) => number): (value: number) => number {
  let table: Float32Array | undefined;
  return (value) => {
    table ??= Float32Array.from({ length: TABLE_STEPS + 1 }, (_, step) => curve(step / TABLE_STEPS));
    return table[(Math.min(Math.max(value, 0), 1) * TABLE_STEPS + 0.5) | 0];
  };
}

const pqNits = tabled((signal) => {
  const power = signal ** (1 / 78.84375);
  return 10_000 * (Math.max(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125);
});

const hlgScene = tabled((signal) =>
  signal <= 0.5 ? signal ** 2 / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12,
);

// These two are looked up by the square root, which gives the shadows enough steps.
const hlgNitsPerScene = tabled((root) => HLG_PEAK_NITS * root ** (2 * (HLG_SYSTEM_GAMMA - 1)));
const sdrLevel = tabled((root) => 255 * root ** (2 / SDR_GAMMA));

/** By ffmpeg's name for the transfer. */
export const HDR_NAMES: Partial<Record<string, string>> = { smpte2084: "PQ", "arib-std-b67": "HLG" };

/** From 10-bit planes in BT.2020's primaries to RGBA in BT.709's. */
export function toneMap(planes: Uint16Array, format: FrameFormat): Bytes {
  const pixels = format.width * format.height;
  const samples = chromaPlane(format).width * chromaPlane(format).height;
  const [uPlane, vPlane] = [pixels, pixels + samples].map((start) => {
    const rowAt = growingRows(planes.subarray(start), format);
    const plane = new Int32Array(pixels);
    for (let y = 0; y < format.height; y++) plane.set(rowAt(y).subarray(0, format.width), y * format.width);
    return plane;
  });
  const { red, green, blue, black, lumaGain, uGain, vGain } = coefficients(format);
  const peak = format.fullRange ? 1023 : 4 * 255;
  const isHlg = HDR_NAMES[format.transfer ?? ""] === "HLG";
  const toLight = isHlg ? hlgScene : pqNits;
  const [toRed, toGreen, toBlue] = BT2020_TO_BT709;
  const rgba = new Uint8ClampedArray(4 * pixels).fill(255);
  for (let pixel = 0; pixel < pixels; pixel++) {
    const luma = (planes[pixel] - 4 * black) / (peak * lumaGain);
    const blueOver = (uPlane[pixel] / 2 ** CHROMA_SHIFT - 512) / (peak * uGain);
    const redOver = (vPlane[pixel] / 2 ** CHROMA_SHIFT - 512) / (peak * vGain);
    const r = toLight(luma + redOver);
    const g = toLight(luma - (red * redOver + blue * blueOver) / green);
    const b = toLight(luma + blueOver);
    const nits = isHlg ? hlgNitsPerScene(Math.sqrt(red * r + green * g + blue * b)) : 1;
    const sdrRed = Math.max(0, toRed[0] * r + toRed[1] * g + toRed[2] * b);
    const sdrGreen = Math.max(0, toGreen[0] * r + toGreen[1] * g + toGreen[2] * b);
    const sdrBlue = Math.max(0, toBlue[0] * r + toBlue[1] * g + toBlue[2] * b);
    // One gain for all three keeps the hue.
    const gain = (nits / WHITE_NITS) * highlightGain((nits / WHITE_NITS) * Math.max(sdrRed, sdrGreen, sdrBlue));
    rgba[4 * pixel] = sdrLevel(Math.sqrt(gain * sdrRed));
    rgba[4 * pixel + 1] = sdrLevel(Math.sqrt(gain * sdrGreen));
    rgba[4 * pixel + 2] = sdrLevel(Math.sqrt(gain * sdrBlue));
  }
  return new Uint8Array(rgba.buffer);
}

/** Reinhard's curve from the knee on. It nears 1 and never clips. */
function highlightGain(light: number): number {
  const over = light - KNEE;
  const room = 1 - KNEE;
  return over <= 0 ? 1 : (KNEE + (room * over) / (room + over)) / light;
}
