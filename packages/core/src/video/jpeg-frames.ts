// JPEG decoders differ by many levels in how they upsample chroma. So the files are joined into Motion JPEG, which
// gives the stored YUV planes in the browser and in Node alike.

import { RescaleError } from "../support/errors.ts";
import type { Clip } from "./clip.ts";
import type { Size } from "./frame.ts";
import { type FrameSource, readHeaders, timingOfPictures, viewOf } from "./picture-files.ts";
import { frameCount } from "./timing.ts";

const START_OF_IMAGE = 0xffd8;
const END_OF_IMAGE = 0xd9;
const STARTS_OF_FRAME = [0xc0, 0xc1, 0xc2, 0xc3];

/** Others are padding, an escaped 0xff or a restart. */
const opensSegment = (marker: number): boolean => marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd7);

/** Cameras add previews and videos after the picture, which would be taken for further frames. */
async function readPicture(jpeg: Blob): Promise<(Size & { picture: Blob }) | undefined> {
  const view = await viewOf(jpeg);
  if (view.getUint16(0) !== START_OF_IMAGE) return undefined;
  const bytes = new Uint8Array(view.buffer);
  let size: Size | undefined;
  for (let at = bytes.indexOf(0xff, 2); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1];
    if (marker === END_OF_IMAGE) return size && { ...size, picture: jpeg.slice(0, at + 2) };
    if (STARTS_OF_FRAME.includes(marker)) size = { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    if (opensSegment(marker)) at += 1 + view.getUint16(at + 2);
  }
  return undefined;
}

export async function openJpegFrames(name: string, names: string[], { open, openJoined }: FrameSource): Promise<Clip> {
  const pictures = await readHeaders(name, names, "JPEG", (frame) => open(frame).then(readPicture));
  const { video, frames, notes, damage } = await openJoined(pictures.map(({ picture }) => picture));
  const count = frameCount(video.timing);
  if (count !== names.length)
    throw new RescaleError("invalid-input", `only ${count} of the ${names.length} JPEG files in ${name} can be read`);
  return { name, video: { ...video, timing: timingOfPictures(count) }, frames, notes, damage };
}
