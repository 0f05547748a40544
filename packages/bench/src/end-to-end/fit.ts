// "Fit to size" against two-pass x265, in picture and in CPU time.

import { statSync } from "node:fs";
import { parse } from "node:path";
import type { Setup } from "./benchmark.ts";
import { bold, formatDb, formatShare, heading, mean, row } from "./table.ts";
import { RESCALE, type Workbench } from "./workbench.ts";

const KBITS = [150, 500, 1500];
/** Luma gains about this many dB when the bytes double. It corrects for the last few percent between the two files. */
const DB_PER_DOUBLING = 3;
const BYTES_TOLERANCE = 0.03;

/** Gives the time of one first and one second pass. A further second pass only brings it to our bytes. */
function twoPass(bench: Workbench, bytes: number, duration: number, flags: string[]): number {
  const encoder = ["-an", "-c:v", "libx265", "-preset", "medium"];
  if (flags.includes("--tune")) encoder.push("-tune", flags[flags.indexOf("--tune") + 1]);
  function pass(number: number, kbit: number): number {
    const rate = ["-b:v", `${Math.round(kbit)}k`, "-x265-params", `pass=${number}:info=0`];
    return bench.timed("ffmpeg", "-y", "-nostats", "-i", "source.mp4", ...encoder, ...rate, "peer.mp4").seconds;
  }
  const kbit = (8 * bytes) / 1000 / duration;
  const seconds = pass(1, kbit) + pass(2, kbit);
  const ratio = bytes / bench.videoBytes("peer.mp4");
  if (Math.abs(ratio - 1) > BYTES_TOLERANCE) pass(2, kbit * ratio);
  return seconds;
}

export async function* fit({ bench, clips, levels, flags, short }: Setup): AsyncIterable<string> {
  const gains = new Map((levels ?? (short ? KBITS.slice(0, 1) : KBITS)).map((kbit) => [kbit, [] as number[]]));
  yield heading("Clip", "kbit/s", "Chosen", "Fill", "Ours, dB", "Two-pass x265, dB", "Gain", "CPU time");
  for (const clip of clips) {
    const [duration] = bench.probe(clip, "stream=duration");
    const sound = ["-f", "lavfi", "-i", `anoisesrc=c=pink:r=48000:d=${duration}:seed=1`];
    const coding = ["-map", "0:v:0", "-map", "1:a", "-c:v", "copy", "-ac", 2, "-c:a", "aac", "-b:a", "128k"];
    bench.ffmpeg("-i", clip, ...sound, ...coding, "source.mp4");
    for (const [kbit, own] of gains) {
      const size = Math.floor((1000 * kbit * duration) / 8);
      const request = ["--force", "--size", size, "--for", "any-player", ...flags];
      const ours = bench.timed(...RESCALE, "down", "source.mp4", "ours.mp4", ...request);
      const bytes = bench.videoBytes("ours.mp4");
      const peerSeconds = twoPass(bench, bytes, duration, flags);
      const ourScore = bench.psnr("ours.mp4", "source.mp4").luma;
      const correction = DB_PER_DOUBLING * Math.log2(bytes / bench.videoBytes("peer.mp4"));
      const peerScore = bench.psnr("peer.mp4", "source.mp4").luma + correction;
      own.push(ourScore - peerScore);
      yield row(
        parse(clip).name,
        kbit,
        ours.stdout.split(", ")[1],
        formatShare(statSync(bench.at("ours.mp4")).size / size),
        ...[ourScore, peerScore, ourScore - peerScore].map(formatDb),
        `${(ours.seconds / peerSeconds).toFixed(1)}×`,
      );
    }
  }
  for (const [kbit, own] of gains) yield row(bold("Mean"), kbit, "", "", "", "", bold(formatDb(mean(own))), "");
}
