import { RescaleError } from "../support/errors.ts";
import type { Clip } from "./clip.ts";
import { openJpegFrames } from "./jpeg-frames.ts";
import { type FrameSource, isJpeg, isPng } from "./picture-files.ts";
import { openPngFrames } from "./png-frames.ts";

/** 2 comes before 10. */
export const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** The PNG or the JPEG files among `names`, whichever are more, as a clip. */
export async function openFrameFolder(name: string, names: string[], source: FrameSource): Promise<Clip> {
  const [pngs, jpegs] = [isPng, isJpeg].map((isKind) => names.filter(isKind).sort(inNaturalOrder));
  if (pngs.length + jpegs.length === 0)
    throw new RescaleError("invalid-input", `${name} holds no PNG frames and no JPEG frames: convert them to either`);
  const takesPngs = pngs.length >= jpegs.length;
  const clip = await (takesPngs ? openPngFrames(name, pngs, source) : openJpegFrames(name, jpegs, source));
  const [others, kind] = takesPngs ? [jpegs, "JPEG"] : [pngs, "PNG"];
  if (others.length === 0) return clip;
  return { ...clip, notes: [...(clip.notes ?? []), `The folder's ${kind} files (${others.length}) were left out`] };
}
