// ffmpeg has no option that sets a stream's HDR metadata, and FFV1 has no place for it. But ffmpeg carries it over from
// an input's container. So raw frames that have some are sent in a minimal Matroska stream.

import type { Bytes, FrameFormat } from "@rescale/core/video";

const ID = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  codecId: 0x86,
  defaultDuration: 0x23e383,
  video: 0xe0,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  fourCc: 0x2eb524,
  colour: 0x55b0,
  maxCll: 0x55bc,
  maxFall: 0x55bd,
  masteringMetadata: 0x55d0,
  /** The nine after it are red's y, x and y of green, blue and white, and the highest and the lowest luminance. */
  redX: 0x55d1,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
};
const UNKNOWN_SIZE = 0xff;
const VIDEO_TRACK = 1;
/** Track 1, at its cluster's time, as a key frame. */
const BLOCK_HEADER = [0x81, 0, 0, 0x80];
/** Frames are a second apart, until ffmpeg's `-r` gives them their rate. */
const NANOSECONDS = 1e9;
/** ffmpeg's codes for `rgba` and `gbrp10le`. */
const FOUR_CCS = { shallow: "RGBA", deep: "G3\0\n" };

const bytesOf = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
const idOf = (id: number): number[] => bytesOf(id).slice(Math.clz32(id) >> 3);
/** With a size of five bytes. */
const headerOf = (id: number, size: number): number[] => [...idOf(id), 0x08, ...bytesOf(size)];

function element(id: number, ...parts: number[][]): number[] {
  const content = parts.flat();
  return [...headerOf(id, content.length), ...content];
}

const whole = (id: number, value: number): number[] => element(id, bytesOf(value));
const text = (id: number, value: string): number[] => element(id, [...new TextEncoder().encode(value)]);

function float(id: number, value: number): number[] {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setFloat64(0, value);
  return element(id, [...bytes]);
}

function colourOf({ masteringDisplay, contentLight }: FrameFormat): number[] {
  const parts: number[][] = [];
  if (contentLight) parts.push(whole(ID.maxCll, contentLight.maxCll), whole(ID.maxFall, contentLight.maxFall));
  if (masteringDisplay) {
    const { red, green, blue, white, maxLuminance, minLuminance } = masteringDisplay;
    const values = [red, green, blue, white, maxLuminance, minLuminance].flat();
    parts.push(element(ID.masteringMetadata, ...values.map((value, place) => float(ID.redX + place, value))));
  }
  return element(ID.colour, ...parts);
}

/** For RGB frames, which are planar at 10 bits. */
export async function* inMatroska(format: FrameFormat, frames: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  const video = element(
    ID.video,
    whole(ID.pixelWidth, format.width),
    whole(ID.pixelHeight, format.height),
    text(ID.fourCc, format.depth > 8 ? FOUR_CCS.deep : FOUR_CCS.shallow),
    colourOf(format),
  );
  const track = element(
    ID.trackEntry,
    whole(ID.trackNumber, 1),
    whole(ID.trackType, VIDEO_TRACK),
    text(ID.codecId, "V_UNCOMPRESSED"),
    whole(ID.defaultDuration, NANOSECONDS),
    video,
  );
  yield Uint8Array.of(
    ...element(ID.header, text(ID.docType, "matroska")),
    ...idOf(ID.segment),
    UNKNOWN_SIZE,
    ...element(ID.info, whole(ID.timestampScale, NANOSECONDS)),
    ...element(ID.tracks, track),
  );
  let number = 0;
  for await (const frame of frames) {
    const block = [...headerOf(ID.simpleBlock, BLOCK_HEADER.length + frame.length), ...BLOCK_HEADER];
    const start = [...whole(ID.timestamp, number++), ...block];
    yield Uint8Array.of(...headerOf(ID.cluster, start.length + frame.length), ...start);
    yield frame;
  }
}
