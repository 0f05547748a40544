// Which part of its frames a container has players show, and in what shape. ffmpeg before 7.1, ffmpeg.wasm and mediabunny
// do not see a crop, and mediabunny rounds the pixel aspect to whole pixels. So every route reads both here.

import { chromaPlane, type FrameFormat, type Rect, type Size, sameSize } from "../video/frame.ts";
import { reduced } from "../video/frame-rate.ts";
import { EBML_HEADER, matroskaTracks } from "./matroska.ts";
import { mp4Tracks } from "./mp4.ts";
import { bigEndian, type ReadBytes, type TrackFraming } from "./tree.ts";

export type Framing = Omit<TrackFraming, "stored">;

type Stored = Size & Pick<FrameFormat, "layout">;

function isWithin({ x, y, width, height }: Rect, picture: Size): boolean {
  return x >= 0 && y >= 0 && width > 1 && height > 1 && x + width <= picture.width && y + height <= picture.height;
}

/** A chroma sample cannot be split. ffmpeg rounds in the same way. */
function onChromaGrid({ x, y, width, height }: Rect, stored: Stored): Rect {
  const { stepX, stepY } = chromaPlane(stored);
  return { x: x - (x % stepX), y: y - (y % stepY), width: width - (width % stepX), height: height - (height % stepY) };
}

/**
 * For an MP4, MOV or Matroska file's track whose frames decode to `stored`. Where the container names another size, it
 * gives nothing: such a crop only repeats the codec's own, as from 1088 rows to 1080.
 */
export async function readFraming(read: ReadBytes, stored: Stored): Promise<Framing> {
  const isMatroska = bigEndian(await read(0, 4)) === EBML_HEADER;
  for await (const track of isMatroska ? matroskaTracks(read) : mp4Tracks(read)) {
    if (!sameSize(track.stored, stored)) continue;
    const { crop, pixelAspect } = track;
    if (crop && !isWithin(crop, stored)) break;
    const crops = crop && !sameSize(crop, stored);
    return {
      crop: crops ? onChromaGrid(crop, stored) : undefined,
      pixelAspect: pixelAspect && reduced(pixelAspect),
    };
  }
  return {};
}

export function describeCrop({ width, height }: Size): string {
  return `The source was cropped to ${width}×${height}, as its container says`;
}
