import { ssim, ssimOfWindows } from "./ssim.ts";

/** 8-bit RGBA; alpha is ignored. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
}

export interface FrameScore {
  psnrY: number;
  psnrRgb: number;
  /** Null where the frame is smaller than SSIM's window. */
  ssimY: number | null;
  /** Null where a side is under 176 pixels, too small for the window at the fifth scale. */
  msSsimY: number | null;
}

/** Limited-range BT.601 luma from 8-bit RGB, as the papers take it. */
export const LUMA = { red: 65.481 / 255, green: 128.553 / 255, blue: 24.966 / 255, black: 16 };

function lumaAt(rgba: Uint8Array, i: number): number {
  return LUMA.black + LUMA.red * rgba[i] + LUMA.green * rgba[i + 1] + LUMA.blue * rgba[i + 2];
}

/** Equal frames would score infinity, which JSON cannot hold. */
const PSNR_CEILING = 100;

export function psnr(meanSquaredError: number): number {
  return Math.min(PSNR_CEILING, 10 * Math.log10(255 ** 2 / meanSquaredError));
}

/** Such a score is the ceiling, and no measurement: it must not enter a mean with others. */
export function isExact({ psnrY }: Pick<FrameScore, "psnrY">): boolean {
  return psnrY >= PSNR_CEILING;
}

/** What is left of a frame inside its border. A frame too small to have one is scored whole. */
export function scoredRegion(frameWidth: number, frameHeight: number, border: number) {
  const inset = Math.min(frameWidth, frameHeight) > 2 * border ? border : 0;
  return { inset, width: frameWidth - 2 * inset, height: frameHeight - 2 * inset };
}

/** SSIM-Y, window by window. */
export function ssimMap(first: Picture, second: Picture): ReturnType<typeof ssimOfWindows> {
  const [a, b] = [first, second].map(({ data }) =>
    new Float32Array(data.length / 4).map((_, pixel) => lumaAt(data, 4 * pixel)),
  );
  return ssimOfWindows(a, b, first.width, first.height);
}

export function compare(first: Picture, second: Picture, border: number): FrameScore {
  if (first.width !== second.width || first.height !== second.height) {
    throw new RangeError(`cannot compare ${first.width}×${first.height} with ${second.width}×${second.height}`);
  }
  const { inset, width, height } = scoredRegion(first.width, first.height, border);
  const firstLuma = new Float32Array(width * height);
  const secondLuma = new Float32Array(width * height);
  const a = first.data;
  const b = second.data;
  let lumaError = 0;
  let rgbError = 0;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0, i = 4 * ((y + inset) * first.width + inset); x < width; x++, pixel++, i += 4) {
      const red = a[i] - b[i];
      const green = a[i + 1] - b[i + 1];
      const blue = a[i + 2] - b[i + 2];
      const luma = LUMA.red * red + LUMA.green * green + LUMA.blue * blue;
      firstLuma[pixel] = lumaAt(a, i);
      secondLuma[pixel] = firstLuma[pixel] - luma;
      lumaError += luma * luma;
      rgbError += red * red + green * green + blue * blue;
    }
  }
  return {
    psnrY: psnr(lumaError / (width * height)),
    psnrRgb: psnr(rgbError / (3 * width * height)),
    ...ssim(firstLuma, secondLuma, width, height),
  };
}
