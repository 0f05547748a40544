// One pass through a clip before it is scored, for its frames' signatures and its black bars.

import type { Context } from "@rescale/core/pipeline";
import { type Bytes, type Clip, type FrameFormat, frameCount, type Rect } from "@rescale/core/video";
import { sameArea, wholeOf } from "./areas.ts";
import { BLACK, lumaReader } from "./luma.ts";
import { type Signature, signatureMaker } from "./signature.ts";

/** The brightest that a line of a bar is on average. An encoder leaves ripples in it. */
const BAR_LEVEL = BLACK + 4;

export interface Scan {
  signatures: Signature[];
  /** What lies within the lines that stay black. A dark scene has such lines too, so this is only a hint. */
  picture: Rect;
}

/** Finds what lies within the lines that are no brighter than `level` in any frame. */
export class CropDetector {
  /** How many lines are dark at the left, top, right and bottom. */
  #bars: number[];

  constructor(
    private readonly format: FrameFormat,
    private readonly level = BAR_LEVEL,
  ) {
    this.#bars = [format.width, format.height, format.width, format.height];
  }

  add(frame: Bytes): void {
    const { width, height } = this.format;
    const lumaAt = lumaReader(frame, this.format);
    const sides = [
      { first: 0, toNextLine: 1, toNextPixel: width, length: height },
      { first: 0, toNextLine: width, toNextPixel: 1, length: width },
      { first: width - 1, toNextLine: -1, toNextPixel: width, length: height },
      { first: (height - 1) * width, toNextLine: -width, toNextPixel: 1, length: width },
    ];
    this.#bars = sides.map(({ first, toNextLine, toNextPixel, length }, side) => {
      for (let line = 0; line < this.#bars[side]; line++) {
        let sum = 0;
        for (let at = 0; at < length; at++) sum += lumaAt(first + line * toNextLine + at * toNextPixel);
        if (sum > this.level * length) return line;
      }
      return this.#bars[side];
    });
  }

  /** Undefined if all is dark. */
  get picture(): Rect | undefined {
    const [x, y, right, bottom] = this.#bars;
    const width = this.format.width - x - right;
    const height = this.format.height - y - bottom;
    return width > 0 && height > 0 ? { x, y, width, height } : undefined;
  }
}

/** A source is scanned once for all its files. */
const known = new WeakMap<Clip, (Scan & { window: Rect })[]>();

/** Takes the signatures of a `window` of a clip's first `wanted` frames. */
export async function scanClip(clip: Clip, window: Rect, wanted: number, context: Context): Promise<Scan> {
  const { format, timing } = clip.video;
  const total = Math.min(wanted, frameCount(timing));
  const earlier = known.get(clip) ?? [];
  const found = earlier.find((one) => sameArea(one.window, window) && one.signatures.length === total);
  if (found) return found;
  const signatureOf = signatureMaker(format, window);
  const detector = new CropDetector(format);
  const signatures: Signature[] = [];
  for await (const frame of clip.frames(0)) {
    context.signal.throwIfAborted();
    context.onProgress({ task: `Aligning: ${clip.name}`, done: signatures.length, total });
    detector.add(frame);
    if (signatures.push(signatureOf(frame)) === total) break;
  }
  const made = { window, signatures, picture: detector.picture ?? wholeOf(format) };
  known.set(clip, [...earlier, made]);
  return made;
}
