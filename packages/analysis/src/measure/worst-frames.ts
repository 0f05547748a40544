import { type Bytes, pixelsOf, type Rect, type Size } from "@rescale/core/video";
import type { WorstFrame } from "../report/quality.ts";

const KEPT = 2;
/** Large enough to judge, and small enough to send. */
const WINDOW = { width: 640, height: 360 };
const PLACES = 4;
const SAMPLE_STEP = 5;

function worstArea(reference: Bytes, distorted: Bytes, size: Size): Rect {
  const width = Math.min(WINDOW.width, size.width);
  const height = Math.min(WINDOW.height, size.height);
  const areas = Array.from({ length: PLACES ** 2 }, (_, place) => {
    const x = Math.round(((place % PLACES) * (size.width - width)) / (PLACES - 1));
    const y = Math.round((Math.floor(place / PLACES) * (size.height - height)) / (PLACES - 1));
    let error = 0;
    for (let pixel = 0; pixel < width * height; pixel += SAMPLE_STEP) {
      const green = 4 * ((y + Math.floor(pixel / width)) * size.width + x + (pixel % width)) + 1;
      error += (reference[green] - distorted[green]) ** 2;
    }
    return { error, area: { x, y, width, height } };
  });
  return areas.reduce((worst, other) => (other.error > worst.error ? other : worst)).area;
}

function crop(rgba: Bytes, { width: stride }: Size, { x, y, width, height }: Rect): Bytes {
  const part = new Uint8Array(4 * width * height);
  for (let row = 0; row < height; row++)
    pixelsOf(part).set(
      pixelsOf(rgba)
        .subarray((y + row) * stride + x)
        .subarray(0, width),
      row * width,
    );
  return part;
}

/** Keeps a part of the few frames with the lowest PSNR-Y. */
export class WorstFrames {
  frames: WorstFrame[] = [];

  wants(psnrY: number): boolean {
    return this.frames.length < KEPT || psnrY < this.frames[KEPT - 1].psnrY;
  }

  /** Both are RGBA. */
  add(frame: number, psnrY: number, reference: Bytes, distorted: Bytes, size: Size): void {
    const area = worstArea(reference, distorted, size);
    const kept = { frame, psnrY, area, reference: crop(reference, size, area), distorted: crop(distorted, size, area) };
    this.frames = [...this.frames.filter((other) => other.frame !== frame), kept]
      .sort((a, b) => a.psnrY - b.psnrY)
      .slice(0, KEPT);
  }
}
