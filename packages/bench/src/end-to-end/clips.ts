import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Workbench } from "./workbench.ts";

const VIDEO = /\.(mp4|mov|mkv|webm|y4m)$/i;

/** The videos in a folder, or the one that the path names. */
export function clipsAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => VIDEO.test(name));
  if (names.length === 0) throw new Error(`${path} holds no video`);
  return names.sort().map((name) => join(path, name));
}

/** For the short forms: just large and long enough for every model, and for a curve of bytes against quality. */
export function tinyClip(bench: Workbench, clip: string): string {
  bench.ffmpeg("-i", clip, "-an", "-vf", "crop=96:64", "-frames:v", 7, "-qp", 4, "-pix_fmt", "yuv420p", "tiny.mp4");
  return bench.at("tiny.mp4");
}
