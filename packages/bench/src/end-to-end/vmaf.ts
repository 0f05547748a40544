// `rescale compare` with and without VMAF, beside ffmpeg's libvmaf if it has that filter.

import { availableParallelism } from "node:os";
import type { Setup } from "./benchmark.ts";
import { heading, row } from "./table.ts";
import { RESCALE, secondsOf, type Word } from "./workbench.ts";

const CLIP = { width: 1280, height: 720, frames: 60 };
const SHORT_CLIP = { width: 64, height: 48, frames: 5 };

export async function* vmaf({ bench, clips, isWanted, short }: Setup): AsyncIterable<string> {
  const clip = short ? SHORT_CLIP : CLIP;
  const source = bench.resized(clips[0], clip);
  bench.ffmpeg("-i", source, "-crf", 32, "encode.mp4");

  const compare = [...RESCALE, "compare", source, "encode.mp4", "--offset", 0];
  const commands: Record<string, Word[]> = {
    "`compare`": compare,
    "`compare --metric vmaf`": [...compare, "--metric", "vmaf"],
  };
  if (bench.ffmpeg("-filters").includes(" libvmaf ")) {
    const filter = `libvmaf=n_threads=${availableParallelism()}`;
    commands["ffmpeg's `libvmaf`"] = ["ffmpeg", "-i", "encode.mp4", "-i", source, "-lavfi", filter, "-f", "null", "-"];
  }
  yield heading("Command", "Frames a second");
  for (const [name, words] of Object.entries(commands)) {
    if (isWanted(name)) yield row(name, (clip.frames / (await secondsOf(() => bench.run(...words)))).toFixed(1));
  }
}
