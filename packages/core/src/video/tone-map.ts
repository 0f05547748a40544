// HDR to SDR. The transfer functions are those of ITU-R BT.2100, and the reference white is BT.2408's.

import { coefficients } from "./colour.ts";
import { atDepth, channelOf, ditherAt, packPixel } from "./depth.ts";
import { type Bytes, type ColourTags, type Depth, type FrameFormat, peakOf, pixelsOf } from "./frame.ts";
import { toRgba } from "./rgba.ts";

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

function pqNits(signal: number): number {
  const power = signal ** (1 / 78.84375);
  return 10_000 * (Math.max(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125);
}

function hlgScene(signal: number): number {
  return signal <= 0.5 ? signal ** 2 / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

// These two are looked up by the square root, which gives the shadows enough steps.
const hlgNitsPerScene = tabled((root) => HLG_PEAK_NITS * root ** (2 * (HLG_SYSTEM_GAMMA - 1)));
const sdrSignal = tabled((root) => root ** (2 / SDR_GAMMA));

/** By ffmpeg's name for the transfer. */
const HDR_NAMES: Partial<Record<string, "PQ" | "HLG">> = { smpte2084: "PQ", "arib-std-b67": "HLG" };

/** Undefined for SDR. */
export function hdrOf({ transfer = "" }: ColourTags): "PQ" | "HLG" | undefined {
  return HDR_NAMES[transfer];
}

/** From an HDR frame in BT.2020's primaries to dithered RGBA in BT.709's. */
export function toneMap(frame: Bytes, format: FrameFormat, depth: Depth): Bytes {
  const signals = pixelsOf(toRgba(atDepth(frame, format, 10), { ...format, depth: 10 }));
  const { red, green, blue } = coefficients({ ...format, matrix: "bt2020" });
  const isHlg = hdrOf(format) === "HLG";
  const lights = Float32Array.from({ length: 1024 }, (_, level) => (isHlg ? hlgScene : pqNits)(level / 1023));
  const [toRed, toGreen, toBlue] = BT2020_TO_BT709;
  const peak = peakOf({ depth });
  const rgba = new Uint8Array(4 * signals.length);
  const pixels = pixelsOf(rgba);
  for (let pixel = 0; pixel < signals.length; pixel++) {
    const r = lights[channelOf(signals[pixel], 0, 10)];
    const g = lights[channelOf(signals[pixel], 1, 10)];
    const b = lights[channelOf(signals[pixel], 2, 10)];
    const nits = isHlg ? hlgNitsPerScene(Math.sqrt(red * r + green * g + blue * b)) : 1;
    const sdrRed = Math.max(0, toRed[0] * r + toRed[1] * g + toRed[2] * b);
    const sdrGreen = Math.max(0, toGreen[0] * r + toGreen[1] * g + toGreen[2] * b);
    const sdrBlue = Math.max(0, toBlue[0] * r + toBlue[1] * g + toBlue[2] * b);
    // One gain for all three keeps the hue.
    const gain = (nits / WHITE_NITS) * highlightGain((nits / WHITE_NITS) * Math.max(sdrRed, sdrGreen, sdrBlue));
    const dither = ditherAt(pixel % format.width, Math.floor(pixel / format.width));
    pixels[pixel] = packPixel(
      peak * sdrSignal(Math.sqrt(gain * sdrRed)) + dither,
      peak * sdrSignal(Math.sqrt(gain * sdrGreen)) + dither,
      peak * sdrSignal(Math.sqrt(gain * sdrBlue)) + dither,
      depth,
    );
  }
  return rgba;
}

/** Reinhard's curve from the knee on. It nears 1 and never clips. */
function highlightGain(light: number): number {
  const over = light - KNEE;
  const room = 1 - KNEE;
  return over <= 0 ? 1 : (KNEE + (room * over) / (room + over)) / light;
}
