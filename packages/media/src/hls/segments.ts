// Cuts one track of an MP4 into the segments and the media playlist of a rendition. No packet changes.

import { RescaleError } from "@rescale/core/support";
import type { Bytes, MediaFile } from "@rescale/core/video";
import {
  BlobSource,
  BufferTarget,
  CmafOutputFormat,
  EncodedAudioPacketSource,
  type EncodedPacket,
  EncodedPacketSink,
  EncodedVideoPacketSource,
  FilePathSource,
  HlsOutputFormat,
  Input,
  type InputTrack,
  MP4,
  MPEG_TS,
  NullTarget,
  Output,
  PathedTarget,
} from "mediabunny";
import { parseMaster, type Variant } from "./playlists.ts";

export const MEDIA_PLAYLIST = "playlist.m3u8";

export type WriteFile = (path: string, content: Bytes | string) => Promise<void>;

export interface Segmenting {
  /** Of the longest GOP. A segment holds as many GOPs as fit into that. */
  seconds: number;
  /** Set if it is constant. */
  frameRate?: number;
  /** Of audio, as its container had it. */
  language?: string;
  write: WriteFile;
  signal: AbortSignal;
}

export type Segmented = Variant & { channels?: number };

function inputOf(file: MediaFile): Input {
  const source = typeof file === "string" ? new FilePathSource(file) : new BlobSource(file);
  return new Input({ source, formats: [MP4, MPEG_TS] });
}

/** When the first frame is shown, of segments that were put one after the other. It refuses any other kind of file. */
export async function startOfSegments(file: MediaFile): Promise<number> {
  using input = inputOf(file);
  const track = await input.getPrimaryVideoTrack();
  if (!track) throw new Error("they hold no video");
  return await track.getFirstTimestamp();
}

/** Gives what takes the track's packets. */
async function addTrack(
  output: Output,
  track: InputTrack,
  { frameRate, language = "" }: Segmenting,
): Promise<(packet: EncodedPacket) => Promise<void>> {
  if (track.isVideoTrack()) {
    const [codec, decoderConfig] = await Promise.all([track.getCodec(), track.getDecoderConfig()]);
    if (codec && decoderConfig) {
      const source = new EncodedVideoPacketSource(codec);
      output.addVideoTrack(source, { frameRate });
      return (packet) => source.add(packet, { decoderConfig });
    }
  } else if (track.isAudioTrack()) {
    const [codec, decoderConfig] = await Promise.all([track.getCodec(), track.getDecoderConfig()]);
    if (codec && decoderConfig) {
      const source = new EncodedAudioPacketSource(codec);
      output.addAudioTrack(source, { languageCode: /^[a-z]{3}$/.test(language) ? language : undefined });
      return (packet) => source.add(packet, { decoderConfig });
    }
  }
  throw new RescaleError("internal", "a rendition has a codec that cannot go into a stream");
}

/** Of the packets from 0 to `end`, in seconds. Gives the rendition's measured bandwidths and its codec. */
export async function writeSegments(
  file: MediaFile,
  folder: string,
  end: number,
  segmenting: Segmenting,
): Promise<Segmented> {
  const { seconds, write, signal } = segmenting;
  using input = inputOf(file);
  const [track] = await input.getTracks();
  const sink = new EncodedPacketSink(track);
  let first = await sink.getFirstPacket();
  // An audio encoder's first packet only primes the decoder, and a segment cannot start before 0.
  while (first && first.timestamp < 0) first = await sink.getNextPacket(first);
  if (!first) throw new RescaleError("invalid-input", `${folder} would be empty`);

  let master = "";
  const format = new HlsOutputFormat({
    segmentFormat: new CmafOutputFormat(),
    targetDuration: seconds,
    // So a frame's time in a player is its time in the title, which is what chooses its weights.
    mediaTimestampBase: first.timestamp,
    getPlaylistPath: () => MEDIA_PLAYLIST,
    getInitPath: () => "init.mp4",
    getSegmentPath: ({ n }) => `${n}.m4s`,
    onMaster: (content) => {
      master = content;
    },
  });
  const target = new PathedTarget("unwritten.m3u8", ({ path, isRoot }) =>
    isRoot
      ? new NullTarget()
      : new BufferTarget({ onFinalize: (buffer) => write(`${folder}/${path}`, new Uint8Array(buffer)) }),
  );
  const output = new Output({ format, target });
  const add = await addTrack(output, track, segmenting);
  await output.start();
  for await (const packet of sink.packets(first)) {
    signal.throwIfAborted();
    if (track.isAudioTrack() && packet.timestamp >= end) break;
    await add(packet);
  }
  await output.finalize();
  const [variant] = parseMaster(master, folder).variants;
  const channels = track.isAudioTrack() ? await track.getNumberOfChannels() : undefined;
  return { ...variant, uri: `${folder}/${MEDIA_PLAYLIST}`, channels };
}
