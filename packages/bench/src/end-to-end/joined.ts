// One long clip of unlike scenes, adapted as a whole, against each scene adapted alone. Both have the very same packets.

import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { basename, dirname, parse } from "node:path";
import type { Setup } from "./benchmark.ts";
import { bytesAt, type Point } from "./curve.ts";
import { CRF_STEP, plainEncode } from "./plain.ts";
import { bold, formatDb, formatShare, heading, row, sum } from "./table.ts";

const CRF = 30;
const SIZE = "1280:720";
const SHORT_SIZE = "96:64";
const FRAME_RATE = 30;

interface Part {
  label: string;
  /** What its kept files begin with. */
  name: string;
  source: string;
  encode: string;
  frames: number;
  /** The encode, and a finer one. */
  curve: Point[];
}

export async function* joined(setup: Setup): AsyncIterable<string> {
  const { bench, kept, library, clips, codec, effort, exits, levels, short } = setup;
  const [crf] = levels ?? [CRF];
  const size = short ? SHORT_SIZE : SIZE;
  const fitted = `scale=${size}:force_original_aspect_ratio=decrease:force_divisible_by=2,pad=${size}:-1:-1,setsar=1`;
  const tagged = "setparams=range=tv:color_primaries=bt709:color_trc=bt709:colorspace=bt709";

  async function partOf(clip: string): Promise<Part> {
    const label = parse(clip).name;
    const name = ["part", basename(dirname(clip)), label].join(".");
    const filters = ["-vf", `fps=${FRAME_RATE},${fitted},format=yuv420p,${tagged}`];
    const lossless = ["-c:v", "libx264", "-preset", "ultrafast", "-qp", 0];
    const source = await kept.file(`${name}.mp4`, (to) => bench.ffmpeg("-i", clip, "-an", ...filters, ...lossless, to));
    const encodes: string[] = [];
    const curve: Point[] = [];
    for (const level of [crf, crf - CRF_STEP / 2]) {
      const file = `${name}.${codec}.crf${level}.mp4`;
      const encode = await kept.file(file, (to) => bench.ffmpeg(...plainEncode(source, codec, level), to));
      const { luma } = await kept.value(`${file}.psnr`, () => bench.psnr(encode, source));
      encodes.push(encode);
      curve.push({ bytes: bench.videoBytes(encode), quality: luma });
    }
    return { label, name, source, encode: encodes[0], frames: bench.probe(source, "stream=nb_frames")[0], curve };
  }

  function concatenated(files: string[], name: string): string {
    const entries = files.map((file) => `file '${file.replaceAll("'", "'\\''")}'\n`);
    writeFileSync(bench.at("list.txt"), entries.join(""));
    bench.ffmpeg("-f", "concat", "-safe", 0, "-i", "list.txt", "-c", "copy", name);
    return bench.at(name);
  }

  /** Adapts these parts as one clip, and scores each of them. */
  async function adapted(parts: Part[]) {
    const digest = createHash("sha256").update(parts.map((part) => part.name).join());
    const title = parts.length > 1 ? `joined.${digest.digest("hex").slice(0, 8)}` : parts[0].name;
    const name = `${title}.${codec}.crf${crf}.${effort}.mp4`;
    const { adaptation } = await kept.value(name, () => {
      const [source, encode] = (["source", "encode"] as const).map((kind) =>
        concatenated(
          parts.map((part) => part[kind]),
          `${kind}.mp4`,
        ),
      );
      return library.adapt(source, encode, kept.at(name), { effort, force: true });
    });
    const weights = adaptation.bytes;
    const scores = await kept.value(`${name}.${exits[0]}`, () => {
      const flags = exits[0] === "light" && adaptation.choice !== "none" ? ["--exit", "light"] : [];
      bench.rescale("up", kept.at(name), "restored.y4m", "--force", ...flags);
      return parts.map(({ source, frames }, at) => {
        const from = sum(parts.slice(0, at).map((part) => part.frames));
        return bench.psnr("restored.y4m", source, `trim=start_frame=${from}:end_frame=${from + frames}`).luma;
      });
    });
    return { weights, scores };
  }

  const parts: Part[] = [];
  for (const clip of short ? [...clips, ...clips] : clips) parts.push(await partOf(clip));
  const alone: Awaited<ReturnType<typeof adapted>>[] = [];
  for (const part of parts) alone.push(await adapted([part]));
  const together = await adapted(parts);
  const apart = { weights: sum(alone.map(({ weights }) => weights)), scores: alone.flatMap(({ scores }) => scores) };

  /** Against the bytes that the plain encoder needs for the same quality in every part. */
  function saved({ weights, scores }: typeof together): number {
    const needed = sum(parts.map(({ curve }, at) => bytesAt(curve, scores[at])));
    return 1 - (sum(parts.map(({ curve }) => curve[0].bytes)) + weights) / needed;
  }

  yield heading("Figure", "Each adapted alone", "Adapted as one");
  for (const [at, { label, curve }] of parts.entries()) {
    const gains = [apart, together].map(({ scores }) => formatDb(scores[at] - curve[0].quality));
    yield row(`${label}, dB`, ...gains);
  }
  yield row("Weights, bytes", apart.weights, together.weights);
  yield row("Bytes saved", formatShare(saved(apart)), formatShare(saved(together)));
  if (saved(apart) > 0) yield row(bold("Share kept"), "", bold(formatShare(saved(together) / saved(apart))));
}
