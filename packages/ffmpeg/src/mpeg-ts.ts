// Tells a transport stream's packet loss from a discontinuity, where one recording ends and the next begins.

import { paceOf } from "@rescale/core/video";
import {
  type FfprobeOutput,
  type Frame,
  isKey,
  type ProbedContainer,
  packetsOf,
  type StoredPacket,
  type Stream,
  timesOf,
} from "./probe.ts";

const TRANSPORT_BREAK = /Packet corrupt \(stream = (\d+), dts = (\S+)\)/g;

/** Where transport streams were joined, the packet before the next key frame is called corrupt, though it is whole. */
export function lostTransportPackets(container: FfprobeOutput, video: Stream, gaps: boolean): boolean {
  const packets = packetsOf(container, video);
  // A packet that names only its time of display is logged with that.
  const isAtJoin = (time: number): boolean =>
    packets.some(({ pts, dts }, at) => (dts === time || pts === time) && packets.slice(at, at + 3).some(isKey));
  return [...container.log.matchAll(TRANSPORT_BREAK)].some(
    ([, stream, dts]) => gaps || (Number(stream) === video.index && !isAtJoin(Number(dts))),
  );
}

/** A gap that ends at a key frame leaves every picture whole, and may just be the time between two recordings. */
export function hasGapWithinGop(times: number[], packets: StoredPacket[]): boolean {
  const { step } = paceOf(times);
  const keys = new Set(packets.filter(isKey).map(({ pts }) => pts));
  return times.some((time, at) => time - times[at - 1] > 1.5 * step && !keys.has(time));
}

export function pausesAtJoin({ broadcast, log }: ProbedContainer, frames: Frame[]): boolean {
  return broadcast && log.search(TRANSPORT_BREAK) >= 0 && paceOf(timesOf(frames)).gaps;
}

/**
 * A joined recording may have its video under another PID, and is then not read. Gives how many frames it has, or NaN if it
 * begins too late for ffprobe to list it.
 */
export function framesInOtherStreams(container: ProbedContainer, video: Stream): number {
  if (!container.broadcast) return 0;
  const positionsOf = (packets: StoredPacket[]): number[] => packets.flatMap(({ pos }) => (pos ? Number(pos) : []));
  const own = positionsOf(packetsOf(container, video));
  const { streams, format } = container;
  const widestStep = own.reduce((widest, place, at) => Math.max(widest, place - own[at - 1] || 0), 0);
  const unlistedEnd = Number(format.size) - positionsOf(container.packets).reduce((a, b) => Math.max(a, b), 0);
  if (format.nb_streams > streams.length && unlistedEnd > 2 * widestStep) return Number.NaN;
  return streams
    .filter((stream) => stream.codec_type === "video" && stream !== video)
    .map((stream) => positionsOf(packetsOf(container, stream)))
    .filter((places) => places.length > 1 && (places[0] > own[own.length - 1] || places[places.length - 1] < own[0]))
    .reduce((sum, { length }) => sum + length, 0);
}
