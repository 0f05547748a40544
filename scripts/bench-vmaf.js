// Times `rescale compare` on a 720p clip with and without VMAF, beside ffmpeg's libvmaf if it has that filter.
//   node scripts/bench-vmaf.js [CLIP]

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildForNode } from "./build.js";
import { ROOT } from "./install.js";

const FRAMES = 60;
const clip = resolve(process.argv[2] ?? join(ROOT, "public/demo-city.mp4"));

await buildForNode();
const cwd = mkdtempSync(join(tmpdir(), "rescale-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));

/** Undefined if it fails. */
function secondsOf(command, ...args) {
  const start = performance.now();
  const { status } = spawnSync(command, args.map(String), { cwd, stdio: "ignore" });
  return status === 0 ? (performance.now() - start) / 1000 : undefined;
}

secondsOf("ffmpeg", "-stream_loop", -1, "-i", clip, "-an", "-frames:v", FRAMES, "-s", "1280x720", "source.mp4");
secondsOf("ffmpeg", "-i", "source.mp4", "-crf", 32, "encode.mp4");

const compare = [process.execPath, join(ROOT, "lib/cli.js"), "compare", "source.mp4", "encode.mp4", "--offset", 0];
const libvmaf = `libvmaf=n_threads=${availableParallelism()}`;
const COMMANDS = {
  "`compare`": compare,
  "`compare --metric vmaf`": [...compare, "--metric", "vmaf"],
  "ffmpeg's `libvmaf`": ["ffmpeg", "-i", "encode.mp4", "-i", "source.mp4", "-lavfi", libvmaf, "-f", "null", "-"],
};
console.log("| Command | Frames a second |\n| --- | --- |");
for (const [name, words] of Object.entries(COMMANDS)) {
  const seconds = secondsOf(...words);
  console.log(`| ${name} | ${seconds ? (FRAMES / seconds).toFixed(1) : "failed"} |`);
}
