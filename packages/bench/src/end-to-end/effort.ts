// The CPU time of `down` at a CRF, against one plain x265 `medium` encode.

import { parse } from "node:path";
import type { Setup } from "./benchmark.ts";
import { formatSeconds, heading, row } from "./table.ts";
import { RESCALE } from "./workbench.ts";

const CRF = 28;
const ROWS = [
  { effort: "fast", times: 1 },
  { effort: "normal", times: 1 },
  { effort: "normal", times: 10 },
];

export async function* effort({ bench, clips, isWanted, levels, flags, short }: Setup): AsyncIterable<string> {
  const [crf] = levels ?? [CRF];
  yield heading("Clip", "Effort", "`down`", "x265 `medium`", "Ratio");
  for (const clip of clips) {
    const encoder = ["-an", "-c:v", "libx265", "-preset", "medium", "-crf", crf];
    const once = bench.timed("ffmpeg", "-y", "-nostats", "-i", clip, ...encoder, "plain.mp4").seconds;
    for (const { effort, times } of ROWS.slice(0, short ? 1 : undefined)) {
      const name = times > 1 ? `${effort}, ${times} times as long` : effort;
      if (!isWanted(name)) continue;
      bench.ffmpeg("-stream_loop", times - 1, "-i", clip, "-an", "-c", "copy", "source.mov");
      const request = ["--crf", crf, "--effort", effort, "--force", ...flags];
      const { seconds } = bench.timed(...RESCALE, "down", "source.mov", "ours.mp4", ...request);
      // A plain encode takes the same time for each repeat.
      const plain = times * once;
      yield row(parse(clip).name, name, ...[seconds, plain].map(formatSeconds), `${(seconds / plain).toFixed(1)}×`);
    }
  }
}
