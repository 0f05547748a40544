// mp4box reads `clap` too, but not in ProRes, where it is most common, nor in a QuickTime file without `ftyp`.

import { type Rect, type Size, sameSize } from "../video/frame.ts";
import {
  bigEndian,
  type Extent,
  type ParseHeader,
  type ReadBytes,
  type TrackFraming,
  Tree,
  WHOLE_FILE,
} from "./tree.ts";

/** Offsets into the contents of `stsd`, and into those of its first entry. */
const FIRST_ENTRY = 8;
const ENTRY = { size: 24, boxes: 78 };

const parseHeader: ParseHeader<string> = (bytes, at) => {
  if (bytes.length < 8) return undefined;
  const size = bigEndian(bytes.subarray(0, 4));
  const id = String.fromCharCode(...bytes.subarray(4, 8));
  if (size === 1) return { id, start: at + 16, end: at + bigEndian(bytes.subarray(8)) };
  return { id, start: at + 8, end: size === 0 ? WHOLE_FILE.end : at + size };
};

/** The 32-bit numbers that a box ends with. */
async function numbersIn(tree: Tree<string>, parent: Extent, id: string, count: number): Promise<number[]> {
  const box = await tree.find(parent, id);
  if (!box || !Number.isSafeInteger(box.end) || box.end - box.start < 4 * count) return [];
  const bytes = await tree.read(box.end - 4 * count, 4 * count);
  return Array.from({ length: count }, (_, index) => bigEndian(bytes.subarray(4 * index, 4 * index + 4)) | 0);
}

/** `clap` has four fractions: a width, a height, and how far the centre is from the picture's. They round as in ffmpeg. */
function cleanAperture(clap: number[], stored: Size): Rect {
  const [width, height, across, down] = [0, 2, 4, 6].map((index) => clap[index] / clap[index + 1]);
  const left = across + (stored.width - width) / 2;
  const top = down + (stored.height - height) / 2;
  const x = Math.trunc(left);
  const y = Math.trunc(top);
  return { x, y, width: Math.trunc(left + width) - x, height: Math.trunc(top + height) - y };
}

async function framingOf(tree: Tree<string>, track: Extent): Promise<TrackFraming | undefined> {
  const table = await tree.find(track, "mdia", "minf", "stbl", "stsd");
  const entry = table && (await tree.children({ ...table, start: table.start + FIRST_ENTRY }).next()).value;
  if (!entry || !(await tree.find(track, "mdia", "minf", "vmhd"))) return undefined;
  const size = await tree.read(entry.start + ENTRY.size, 4);
  const stored = { width: bigEndian(size.subarray(0, 2)), height: bigEndian(size.subarray(2)) };
  const boxes = { ...entry, start: entry.start + ENTRY.boxes };
  const clap = await numbersIn(tree, boxes, "clap", 8);
  const crop = clap.length > 0 ? cleanAperture(clap, stored) : undefined;
  const [across, down] = await numbersIn(tree, boxes, "pasp", 2);
  if (across > 0 && down > 0) return { stored, crop, pixelAspect: [across, down] };
  // ffmpeg would hold the track's size against the uncropped picture, and take the difference for a pixel aspect.
  const [width, height] = (await numbersIn(tree, track, "tkhd", 2)).map((fixedPoint) => fixedPoint >>> 16);
  return { stored, crop, pixelAspect: crop && sameSize(crop, { width, height }) ? [1, 1] : undefined };
}

export async function* mp4Tracks(read: ReadBytes): AsyncGenerator<TrackFraming, void> {
  const tree = new Tree(read, parseHeader);
  const movie = await tree.find(WHOLE_FILE, "moov");
  for await (const track of movie ? tree.children(movie) : []) {
    const framing = track.id === "trak" && (await framingOf(tree, track));
    if (framing) yield framing;
  }
}
