import type { Decoded } from "./clip.ts";
import {
  type Bytes,
  bytesPerFrame,
  chromaPlane,
  type FrameFormat,
  peakOf,
  type Samples,
  samplesOf,
  samplesPerFrame,
} from "./frame.ts";

/** Opening a clip looks through this many pixels for a transparent one. Past them, it assumes that there are some. */
const SEARCHED_PIXELS = 2 ** 25;

function flattenRgba(samples: Samples, opaque: number): boolean {
  let changed = false;
  for (let at = 0; at < samples.length; at += 4) {
    const share = samples[at + 3] / opaque;
    if (share === 1) continue;
    for (let channel = at; channel < at + 3; channel++) samples[channel] = Math.round(samples[channel] * share);
    samples[at + 3] = opaque;
    changed = true;
  }
  return changed;
}

function flattenYuva(samples: Samples, format: FrameFormat, opaque: number): boolean {
  const alphas = samples.subarray(samplesPerFrame(format));
  if (alphas.every((alpha) => alpha >= opaque)) return false;
  const { width, height, fullRange } = format;
  const black = fullRange ? 0 : (opaque + 1) / 16;
  const grey = (opaque + 1) / 2;
  const fade = (at: number, to: number, alpha: number): void => {
    samples[at] = Math.round(to + ((samples[at] - to) * alpha) / opaque);
  };
  for (let at = 0; at < alphas.length; at++) fade(at, black, alphas[at]);
  const chroma = chromaPlane(format);
  for (let y = 0, at = alphas.length; y < chroma.height; y++) {
    const top = y * chroma.stepY * width;
    const bottom = (Math.min((y + 1) * chroma.stepY, height) - 1) * width;
    for (let x = 0; x < chroma.width; x++, at++) {
      const left = x * chroma.stepX;
      const right = Math.min((x + 1) * chroma.stepX, width) - 1;
      const alpha = (alphas[top + left] + alphas[top + right] + alphas[bottom + left] + alphas[bottom + right]) / 4;
      fade(at, grey, alpha);
      fade(at + chroma.width * chroma.height, grey, alpha);
    }
  }
  return true;
}

/** Takes RGBA, or YUV with a fourth plane, and lays it over black. */
export async function overBlack({ video, frames, notes = [] }: Decoded): Promise<Decoded> {
  const { format } = video;

  /** In place. Tells whether any pixel was transparent. */
  function flatten(frame: Bytes): boolean {
    const samples = samplesOf(frame, format);
    const opaque = peakOf(format);
    return format.layout === "rgba" ? flattenRgba(samples, opaque) : flattenYuva(samples, format, opaque);
  }

  async function mayBeTransparent(): Promise<boolean> {
    let searched = 0;
    for await (const frame of frames(0)) {
      if (searched > SEARCHED_PIXELS || flatten(frame)) return true;
      searched += format.width * format.height;
    }
    return false;
  }

  const note = "The source has an alpha channel: any transparent pixels were laid over black";
  return {
    video,
    notes: (await mayBeTransparent()) ? [...notes, note] : notes,
    async *frames(start) {
      for await (const frame of frames(start)) {
        flatten(frame);
        yield frame.subarray(0, bytesPerFrame(format));
      }
    },
  };
}
