// What `live`, `--adapt` and `--model auto` gain on whole clips, through x265 `medium` with `tune=psnr`. ffmpeg scores.
//   node scripts/bench-live.js auto|generic|adapted FOLDER_OF_VIDEOS [CRF,CRF…]

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { buildForNode } from "./build.js";
import { ROOT } from "./install.js";
import { clipsIn, formatDb, mean } from "./scores.js";

await buildForNode();
const { listModels, restore, shrink } = await import(join(ROOT, "lib/index.js"));
const folder = mkdtempSync(join(tmpdir(), "rescale-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stdout + stderr;
}

function psnrOf(file, source) {
  const graph = "[0:v]settb=1,setpts=N[ours];[1:v]settb=1,setpts=N[source];[ours][source]psnr";
  const output = ["-an", "-fps_mode", "passthrough", "-f", "null", "-"];
  const log = run("ffmpeg", "-nostats", "-i", file, "-i", source, "-lavfi", graph, ...output);
  const [y, u, v] = /PSNR y:(\S+) u:(\S+) v:(\S+)/.exec(log).slice(1).map(Number);
  return { luma: y, chroma: (u + v) / 2 };
}

/** The video's packets and the weights that it carries. */
function bytesOf({ file, adaptation }) {
  const query = ["-v", "error", "-select_streams", "v:0", "-show_entries", "packet=size", "-of", "csv=p=0"];
  const sizes = run("ffprobe", ...query, file).match(/\d+/g);
  return sizes.reduce((sum, size) => sum + Number(size), adaptation?.bytes ?? 0);
}

const written = (clip, options) =>
  shrink(clip, join(folder, "small.mp4"), { preset: "medium", tune: "psnr", force: true, ...options });

/** The scores with what the file names, and of the same stream with Lanczos alone. */
async function scoresOf({ file, model }, clip) {
  const scoreOf = async (small, options) =>
    psnrOf((await restore(small, join(folder, "restored.y4m"), { force: true, ...options })).file, clip);
  const restored = await scoreOf(file, {});
  if (/^(live|lanczos)/.test(model)) return [restored, await scoreOf(file, { model: "lanczos" })];
  // The tags of the others allow no other model.
  const scale = (await listModels()).find(({ name }) => name === model)?.spatialFactor ?? 1;
  const untagged = join(folder, "untagged.mp4");
  run("ffmpeg", "-y", "-i", file, "-c", "copy", "-map_metadata", "-1", untagged);
  return [restored, await scoreOf(untagged, { model: "lanczos", scale })];
}

const gainsOf = ([restored, bare]) => [restored.luma - bare.luma, restored.chroma - bare.chroma];

/** Each row has its labels, then its gains in dB. */
const TABLES = {
  auto: {
    crfs: "26,32,38",
    heading: ["Chosen", "Bytes of plain", "Luma", "From the scale", "From the network", "Chroma"],
    async *rows(clip, crf) {
      const encode = await written(clip, { model: "full-size", crf });
      const plainBytes = bytesOf(encode);
      const plain = psnrOf(encode.file, clip);
      const ours = await written(clip, { model: "auto", crf });
      const [restored, bare] = await scoresOf(ours, clip);
      const chosen = ours.adaptation?.choice === "adapted" ? `${ours.label}, adapted` : ours.label;
      const gains = [restored.luma - plain.luma, bare.luma - plain.luma, restored.luma - bare.luma];
      const share = `${((100 * bytesOf(ours)) / plainBytes).toFixed(1)}%`;
      yield { labels: [chosen, share], gains: [...gains, restored.chroma - plain.chroma] };
    },
  },
  generic: {
    crfs: "22,30,38",
    heading: ["Scale", "Luma", "Chroma"],
    async *rows(clip, crf) {
      for (const scale of [1, 2]) {
        const ours = await written(clip, { model: "live", scale, crf });
        yield { labels: [`×${scale}`], gains: gainsOf(await scoresOf(ours, clip)) };
      }
    },
  },
  adapted: {
    crfs: "22",
    heading: ["Weights, bytes", "Video and weights, bytes", "Luma", "Chroma"],
    async *rows(clip, crf) {
      const ours = await written(clip, { adapt: true, scale: 2, crf });
      yield { labels: [ours.adaptation.bytes, bytesOf(ours)], gains: gainsOf(await scoresOf(ours, clip)) };
    },
  },
};

const [name, clips, crfs] = process.argv.slice(2);
if (!Object.hasOwn(TABLES, name) || !clips) throw new Error("name auto, generic or adapted, and a folder of videos");
const table = TABLES[name];
const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
print("Clip", "CRF", ...table.heading);
print("---", "---", ...table.heading.map(() => "---"));
const rows = [];
for (const clip of clipsIn(resolve(clips))) {
  for (const crf of (crfs ?? table.crfs).split(",").map(Number)) {
    for await (const row of table.rows(clip, crf)) {
      rows.push(row);
      print(parse(clip).name, crf, ...row.labels, ...row.gains.map(formatDb));
    }
  }
}
const means = rows[0].gains.map((_, column) => `**${formatDb(mean(rows.map(({ gains }) => gains[column])))}**`);
print("**Mean**", "", ...rows[0].labels.map(() => ""), ...means);
