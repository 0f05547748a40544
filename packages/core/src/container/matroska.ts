import {
  bigEndian,
  type Extent,
  type ParseHeader,
  type ReadBytes,
  type TrackFraming,
  Tree,
  WHOLE_FILE,
} from "./tree.ts";

export const EBML_HEADER = 0x1a45dfa3;
const SEGMENT = 0x18538067;
const TRACKS = 0x1654ae6b;
const TRACK_ENTRY = 0xae;
const VIDEO = 0xe0;

/** The numbers within a track's Video element. */
const FIELDS = {
  width: 0xb0,
  height: 0xba,
  bottom: 0x54aa,
  top: 0x54bb,
  left: 0x54cc,
  right: 0x54dd,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  displayUnit: 0x54b2,
  stereoMode: 0x53b8,
};
const UNKNOWN_UNIT = 4;

/** An id's or a size's first byte has as many leading zeros as there are bytes after it. */
const lengthOf = (first = 0): number => Math.clz32(first) - 23;

const parseHeader: ParseHeader<number> = (bytes, at) => {
  const idLength = lengthOf(bytes[0]);
  const sizeLength = lengthOf(bytes[idLength]);
  if (idLength > 4 || sizeLength > 8) return undefined;
  const digits = Uint8Array.from(bytes.subarray(idLength, idLength + sizeLength));
  digits[0] &= 0xff >> sizeLength;
  // A live recording's segment has no size: all its bits are set.
  const isOpen = digits.every((digit, index) => digit === (index === 0 ? 0xff >> sizeLength : 0xff));
  const start = at + idLength + sizeLength;
  return {
    id: bigEndian(bytes.subarray(0, idLength)),
    start,
    end: isOpen ? WHOLE_FILE.end : start + bigEndian(digits),
  };
};

async function framingOf(tree: Tree<number>, video: Extent): Promise<TrackFraming> {
  const numbers = new Map<number, number>();
  for await (const { id, start, end } of tree.children(video)) {
    if (end - start <= 8) numbers.set(id, bigEndian(await tree.read(start, end - start)));
  }
  const field = (name: keyof typeof FIELDS): number => numbers.get(FIELDS[name]) ?? 0;
  const stored = { width: field("width"), height: field("height") };
  const x = field("left");
  const y = field("top");
  const width = stored.width - x - field("right");
  const height = stored.height - y - field("bottom");
  const crop = { x, y, width, height };
  // The display size of two views in one frame is that of one.
  if (field("stereoMode") !== 0 || field("displayUnit") === UNKNOWN_UNIT) return { stored, crop };
  // It is the size of the cropped picture. ffmpeg 5 and mediabunny hold it against the whole one.
  const across = field("displayWidth") || width;
  const down = field("displayHeight") || height;
  return { stored, crop, pixelAspect: [across * height, down * width] };
}

export async function* matroskaTracks(read: ReadBytes): AsyncGenerator<TrackFraming, void> {
  const tree = new Tree(read, parseHeader);
  const tracks = await tree.find(WHOLE_FILE, SEGMENT, TRACKS);
  for await (const track of tracks ? tree.children(tracks) : []) {
    const video = track.id === TRACK_ENTRY && (await tree.find(track, VIDEO));
    if (video) yield await framingOf(tree, video);
  }
}
