// What `live`, `--adapt` and `--model auto` gain on whole clips, through x265 `medium` with `tune=psnr`.

import { parse } from "node:path";
import type { ShrinkOptions, ShrinkResult } from "@rescale/library";
import type { Benchmark, Setup } from "./benchmark.ts";
import { bold, formatDb, formatShare, heading, mean, row } from "./table.ts";

interface Row {
  labels: (string | number)[];
  /** In dB. */
  gains: number[];
}

/** A clip as one request writes it. The next one takes its file's place. */
async function encode({ bench, library }: Setup, clip: string, options: ShrinkOptions) {
  const small = bench.at("small.mp4");
  const result: ShrinkResult = await library.shrink(clip, small, {
    preset: "medium",
    tune: "psnr",
    force: true,
    ...options,
  });

  async function scoreOf(file: string, upscaler?: { model: string; scale?: number }) {
    await library.restore(file, bench.at("restored.y4m"), { force: true, ...upscaler });
    return bench.psnr("restored.y4m", clip);
  }

  /** The score of the same stream with Lanczos alone. */
  async function withLanczos() {
    if (/^(live|lanczos)/.test(result.model)) return scoreOf(small, { model: "lanczos" });
    // The tags of the others allow no other model.
    const scale = (await library.listModels()).find(({ name }) => name === result.model)?.spatialFactor ?? 1;
    bench.ffmpeg("-i", small, "-c", "copy", "-map_metadata", -1, "untagged.mp4");
    return scoreOf(bench.at("untagged.mp4"), { model: "lanczos", scale });
  }

  const weightBytes = result.adaptation?.bytes ?? 0;
  return {
    label: result.adaptation?.choice === "adapted" ? `${result.label}, adapted` : result.label,
    weightBytes,
    bytes: bench.videoBytes(small) + weightBytes,
    played: () => bench.psnr(small, clip),
    restored: () => scoreOf(small),
    withLanczos,
  };
}

async function gainsOverLanczos(ours: Awaited<ReturnType<typeof encode>>): Promise<number[]> {
  const restored = await ours.restored();
  const bare = await ours.withLanczos();
  return [restored.luma - bare.luma, restored.chroma - bare.chroma];
}

function table(
  crfs: number[],
  titles: string[],
  measure: (setup: Setup, clip: string, crf: number) => AsyncIterable<Row>,
): Benchmark {
  return async function* (setup) {
    yield heading("Clip", "CRF", ...titles);
    const rows: Row[] = [];
    for (const clip of setup.clips) {
      for (const crf of setup.levels ?? (setup.short ? crfs.slice(0, 1) : crfs)) {
        for await (const measured of measure(setup, clip, crf)) {
          rows.push(measured);
          yield row(parse(clip).name, crf, ...measured.labels, ...measured.gains.map(formatDb));
        }
      }
    }
    const means = rows[0].gains.map((_, column) => mean(rows.map(({ gains }) => gains[column])));
    yield row(bold("Mean"), "", ...rows[0].labels.map(() => ""), ...means.map(formatDb).map(bold));
  };
}

export const liveAuto = table(
  [26, 32, 38],
  ["Chosen", "Bytes of plain", "Luma", "From the scale", "From the network", "Chroma"],
  async function* (setup, clip, crf) {
    const fullSize = await encode(setup, clip, { model: "full-size", crf });
    const plain = fullSize.played();
    const ours = await encode(setup, clip, { model: "auto", crf });
    const restored = await ours.restored();
    const bare = await ours.withLanczos();
    yield {
      labels: [ours.label, formatShare(ours.bytes / fullSize.bytes)],
      gains: [
        restored.luma - plain.luma,
        bare.luma - plain.luma,
        restored.luma - bare.luma,
        restored.chroma - plain.chroma,
      ],
    };
  },
);

export const liveGeneric = table([22, 30, 38], ["Scale", "Luma", "Chroma"], async function* (setup, clip, crf) {
  for (const scale of [1, 2]) {
    const ours = await encode(setup, clip, { model: "live", scale, crf });
    yield { labels: [`×${scale}`], gains: await gainsOverLanczos(ours) };
  }
});

export const liveAdapted = table(
  [22],
  ["Weights, bytes", "Video and weights, bytes", "Luma", "Chroma"],
  async function* (setup, clip, crf) {
    const ours = await encode(setup, clip, { adapt: true, scale: 2, crf });
    yield { labels: [ours.weightBytes, ours.bytes], gains: await gainsOverLanczos(ours) };
  },
);
