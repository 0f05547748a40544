// Compares "fit to size" with two-pass ffmpeg, in picture and in CPU time. It needs ffmpeg and bash.
//   node scripts/bench-fit.js FOLDER_OF_VIDEOS [--kbit 150,500,1500] [flags of rescale down]

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { buildForNode } from "./build.js";
import { ROOT } from "./install.js";
import { clipsIn, formatDb, mean } from "./scores.js";

const [clips, ...rest] = process.argv.slice(2);
const [rates, flags] = rest[0] === "--kbit" ? [rest[1], rest.slice(2)] : ["150,500,1500", rest];
if (!clips) throw new Error("name a folder of videos");
/** Luma gains about this many dB when the bytes double. It corrects for the last few percent between the two files. */
const DB_PER_DOUBLING = 3;

await buildForNode();
const cwd = mkdtempSync(join(tmpdir(), "rescale-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));

/** Gives its output, and its CPU time with that of all that it started. */
function run(...words) {
  const { status, stdout, stderr } = spawnSync(
    "bash",
    ["-c", 'TIMEFORMAT="%U %S"; time "$@"', "-", ...words.map(String)],
    { cwd, encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  const [user, system] = stderr.trim().split("\n").at(-1).replaceAll(",", ".").split(" ").map(Number);
  return { stdout, stderr, seconds: user + system };
}

const ffmpeg = (...args) => run("ffmpeg", "-y", "-nostats", ...args);
const ask = (file, entries) =>
  run("ffprobe", "-v", "error", "-select_streams", "v:0", "-show_entries", entries, "-of", "csv=p=0", file)
    .stdout.trim()
    .split(/[\s,]+/)
    .map(Number);
const videoBytes = (file) => ask(file, "packet=size").reduce((sum, size) => sum + size);

function psnrY(file, [width, height]) {
  const graph = `[0:v]settb=1,setpts=N,scale=${width}:${height}:flags=bicubic[played];[1:v]settb=1,setpts=N[source];[played][source]psnr`;
  return Number(
    /PSNR y:(\S+)/.exec(
      ffmpeg("-i", file, "-i", "source.mp4", "-lavfi", graph, "-an", "-fps_mode", "passthrough", "-f", "null", "-")
        .stderr,
    )[1],
  );
}

/** The time is that of one first and one second pass. Further second passes only bring it to our bytes. */
function twoPass(bytes, seconds) {
  const tune = flags.includes("--tune") ? ["-tune", flags[flags.indexOf("--tune") + 1]] : [];
  const pass = (number, kbit) =>
    ffmpeg(
      "-i",
      "source.mp4",
      "-an",
      "-c:v",
      "libx265",
      "-preset",
      "medium",
      ...tune,
      "-b:v",
      `${Math.round(kbit)}k`,
      "-x265-params",
      `pass=${number}:info=0`,
      "peer.mp4",
    ).seconds;
  const kbit = (8 * bytes) / 1000 / seconds;
  const time = pass(1, kbit) + pass(2, kbit);
  const ratio = bytes / videoBytes("peer.mp4");
  if (Math.abs(ratio - 1) > 0.03) pass(2, kbit * ratio);
  return time;
}

console.log(
  "| Clip | kbit/s | Chosen | Fill | Ours, dB | Two-pass x265, dB | Gain | CPU time |\n| --- | --- | --- | --- | --- | --- | --- | --- |",
);
const gains = new Map(rates.split(",").map((kbit) => [kbit, []]));
for (const clip of clipsIn(resolve(clips))) {
  const [width, height, seconds] = ask(clip, "stream=width,height,duration");
  const sound = [
    "-f",
    "lavfi",
    "-i",
    `anoisesrc=c=pink:r=48000:d=${seconds}:seed=1`,
    "-ac",
    2,
    "-c:a",
    "aac",
    "-b:a",
    "128k",
  ];
  ffmpeg("-i", clip, ...sound, "-map", "0:v:0", "-map", "1:a", "-c:v", "copy", "source.mp4");
  for (const [kbit, own] of gains) {
    const size = Math.floor((1000 * kbit * seconds) / 8);
    const ours = run(
      process.execPath,
      join(ROOT, "lib/cli.js"),
      "down",
      "source.mp4",
      "ours.mp4",
      "--force",
      "--size",
      size,
      "--for",
      "any-player",
      ...flags,
    );
    const bytes = videoBytes("ours.mp4");
    const peerSeconds = twoPass(bytes, seconds);
    const ourScore = psnrY("ours.mp4", [width, height]);
    const peerScore = psnrY("peer.mp4", [width, height]) + DB_PER_DOUBLING * Math.log2(bytes / videoBytes("peer.mp4"));
    own.push(ourScore - peerScore);
    const fill = `${((100 * statSync(join(cwd, "ours.mp4")).size) / size).toFixed(1)}%`;
    const cells = [
      parse(clip).name,
      kbit,
      ours.stdout.split(", ")[1],
      fill,
      ...[ourScore, peerScore, own.at(-1)].map(formatDb),
    ];
    console.log(`| ${cells.join(" | ")} | ${(ours.seconds / peerSeconds).toFixed(1)}× |`);
  }
}
for (const [kbit, own] of gains) console.log(`| **Mean** | ${kbit} | | | | | **${formatDb(mean(own))}** | |`);
