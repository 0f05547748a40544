// Whole commands against the same commands of another clone, such as one of the last release.

import { join, resolve } from "node:path";
import type { Setup } from "./benchmark.ts";
import { formatSeconds, heading, row } from "./table.ts";
import { RESCALE, ROOT, secondsOf, type Word } from "./workbench.ts";

const CLIP = { width: 1280, height: 720, frames: 20 };
const SHORT_CLIP = { width: 64, height: 48, frames: 5 };
/** On a virtual machine, over half of a short command's runs can stall on fresh memory, in either clone. */
const ROUNDS = 12;
/** Longer rounds are steadier, so a command gets no further round after this many seconds. */
const ENOUGH_SECONDS = 20;
const MODELS = [
  { name: "lanczos-x2", small: "small.mp4" },
  { name: "live@1-x2", small: "small.mp4" },
  { name: "selfc-codec@1", small: "small.mp4" },
  { name: "mimo-vrn@1", small: "small.mkv" },
];

export async function* release({ bench, clips, isWanted, peer, short }: Setup): AsyncIterable<string> {
  if (!peer && !short) throw new Error("--peer must name the folder of another clone");
  const folder = resolve(peer ?? ROOT);
  // This builds it.
  bench.run(process.execPath, join(folder, "apps/cli/rescale.js"), "--help");
  const commands = [RESCALE, [process.execPath, join(folder, "lib/cli.js")]];
  const source = bench.resized(clips[0], short ? SHORT_CLIP : CLIP);

  /** The two take turns, and the fastest round of each counts. The peer goes last, so that both restore its export. */
  async function* race(name: string, ...args: Word[]): AsyncIterable<string> {
    if (!isWanted(name)) return;
    const fastest = commands.map(() => Number.POSITIVE_INFINITY);
    for (let round = 0; round < (short ? 1 : ROUNDS); round++) {
      for (const [side, command] of commands.entries()) {
        const seconds = await secondsOf(() => bench.run(...command, ...args, "--backend", "native", "--force"));
        fastest[side] = Math.min(fastest[side], seconds);
      }
      if ((round + 1) * Math.min(...fastest) > ENOUGH_SECONDS) break;
    }
    yield row(name, ...fastest.map(formatSeconds), (fastest[0] / fastest[1]).toFixed(2));
  }

  yield heading("Command", "This clone", "Peer", "Ratio");
  for (const { name, small } of MODELS.slice(0, short ? 1 : undefined)) {
    yield* race(`\`down\`, \`${name}\``, "down", source, small, "--model", name);
    yield* race(`\`up\`, \`${name}\``, "up", small, "restored.mp4");
  }
  bench.ffmpeg("-i", source, "-crf", 28, "plain.mp4");
  yield* race("`compare`", "compare", source, "plain.mp4");
  yield* race("`compare`, VMAF", "compare", source, "plain.mp4", "--metric", "vmaf");
  yield* race("`eval`, `lanczos-x2`", "eval", source, "--model", "lanczos-x2", "--qp", 27);
}
