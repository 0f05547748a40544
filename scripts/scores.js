// The model cards' tables, from `rescale eval --json`. `node scripts/scores.js CLIPS [MODEL…]` prints them for a folder
// of videos. If RESCALE_REPORTS names a folder, each report is kept there, and is not measured again.

import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "./install.js";

const VIDEO = /\.(mp4|mov|mkv|webm|y4m)$/i;
const SWING_GROUP = 5;
const LOSSLESS_MODELS = [
  "mimo-vrn@1",
  "mimo-vrn@2",
  "mimo-vrn-c@1",
  "lstm-vrn@1",
  "lstm-vrn@2",
  "selfc@1",
  "selfc-large@1",
];
const CLEANUP_QPS = [27, 32, 37, 42];
const LIVE_CRFS = [24, 32];

/** The flags of `rescale eval`. Models with the same border share a command, and so its baselines. */
export const FLAGS = {
  lossless: `--model ${LOSSLESS_MODELS},ristn@1 --codec lossless`,
  selfcCodec: "--model selfc-codec@1",
  cleanup: `--model cleanup@1 --qp ${CLEANUP_QPS}`,
  live: (scale) => `--model live@1 --scale ${scale} --crf ${LIVE_CRFS}`,
  tvrnLossless: "--model tvrn@1,tvrn-s@1 --codec lossless",
  tvrnHevc: "--model tvrn@1,tvrn-s@1 --qp 22,27,32,37",
  ristnH264: "--model ristn@1 --codec h264 --qp 27,32",
  blurred: (blur) => `--model md-avsr@1 --blur ${blur} --codec lossless`,
  blurredH264: (blur) => `--model md-avsr@1 --blur ${blur} --codec h264 --qp 32`,
};

export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

export function clipsIn(folder) {
  return readdirSync(folder)
    .filter((name) => VIDEO.test(name))
    .sort()
    .map((name) => join(folder, name));
}

async function runEval(clip, flags) {
  const folder = process.env.RESCALE_REPORTS;
  const kept = folder && join(folder, flags.replaceAll("--", "").replaceAll(" ", "_"), `${basename(clip)}.json`);
  if (kept && existsSync(kept)) return JSON.parse(readFileSync(kept, "utf8"));

  console.error(`rescale eval ${basename(clip)} ${flags}`);
  const args = [join(ROOT, "apps/cli/rescale.js"), "eval", clip, ...flags.split(" "), "--backend", "native", "--json"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 30 });
  if (kept) {
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(kept, stdout);
  }
  return JSON.parse(stdout);
}

const reports = new Map();

export function reportOf(clip, flags) {
  const key = `${clip} ${flags}`;
  if (!reports.has(key)) reports.set(key, runEval(clip, flags));
  return reports.get(key);
}

/** `level` is a QP or a CRF. Without it, the method's first result. */
export function resultOf({ results }, name, level) {
  const isAtLevel = ({ qp, crf }) => level === undefined || (qp ?? crf) === level;
  const found = results.find((result) => result.name === name && isAtLevel(result.codec));
  if (!found) throw new Error(`the report has no result for ${name}`);
  return found;
}

/** The mean distance of a frame's PSNR-Y from that of its group. */
function swingOf({ frames }) {
  const scores = frames.map(({ psnrY }) => psnrY);
  return mean(
    scores.map((score, frame) => {
      const start = frame - (frame % SWING_GROUP);
      return Math.abs(score - mean(scores.slice(start, start + SWING_GROUP)));
    }),
  );
}

// A column is the flags of a command, and what reads its figure from that command's report.

const figure = (flags, name, read = ({ psnrY }) => psnrY) => [flags, (report) => read(resultOf(report, name))];

/** Only for methods that encode the same frames, and so take the same bytes at a QP. */
const gain = (flags, name, baseline, qp) => [
  flags,
  (report) => resultOf(report, name, qp).psnrY - resultOf(report, baseline, qp).psnrY,
];

/** In PSNR-Y, as the cards' other figures are. NaN where the curves do not overlap. */
const bd = (flags, name, baseline, read = ({ otherMetrics }) => otherMetrics.psnrY.quality) => [
  flags,
  ({ comparisons }) => read(comparisons.find((one) => one.name === name && one.baselineName === baseline)) ?? NaN,
];

const eachOf = (values, column) => Object.fromEntries(values.map(column));

const losslessColumns = (name) => ({
  "Restored, PSNR-Y": figure(FLAGS.lossless, name),
  Swing: figure(FLAGS.lossless, name, swingOf),
  "Small video, luma": figure(FLAGS.lossless, name, ({ smallVideo }) => smallVideo.psnrY),
  "Small video, RGB": figure(FLAGS.lossless, name, ({ smallVideo }) => smallVideo.psnrRgb),
});

const keptRgb = ({ frames }) => mean(frames.filter(({ kept }) => kept).map(({ psnrRgb }) => psnrRgb));
const betweenRgb = ({ between }) => between.psnrRgb;
const bdRgb = ({ otherMetrics }) => otherMetrics.psnrRgb.quality;

const frameRateColumns = (name) => ({
  "Kept frames": figure(FLAGS.tvrnLossless, name, keptRgb),
  "In between": figure(FLAGS.tvrnLossless, name, betweenRgb),
  "In between, minterpolate": figure(FLAGS.tvrnLossless, "minterpolate", betweenRgb),
  "Small video": figure(FLAGS.tvrnLossless, name, ({ smallVideo }) => smallVideo.psnrRgb),
  "HEVC, over minterpolate": bd(FLAGS.tvrnHevc, name, "minterpolate", bdRgb),
  "HEVC, over full size": bd(FLAGS.tvrnHevc, name, "full-size", bdRgb),
});

/** Each model's columns, by their headings. */
export const CARDS = {
  ...eachOf(LOSSLESS_MODELS, (name) => [name, losslessColumns(name)]),
  "selfc-codec@1": {
    "Over Lanczos": bd(FLAGS.selfcCodec, "selfc-codec@1", "lanczos-x2"),
    "Over full size": bd(FLAGS.selfcCodec, "selfc-codec@1", "full-size"),
  },
  "cleanup@1": eachOf(CLEANUP_QPS, (qp) => [`QP ${qp}`, gain(FLAGS.cleanup, "cleanup@1", "full-size", qp)]),
  "live@1": Object.fromEntries(
    LIVE_CRFS.flatMap((crf) => [
      [`×1, CRF ${crf}`, gain(FLAGS.live(1), "live@1", "full-size", crf)],
      [`×2, CRF ${crf}`, gain(FLAGS.live(2), "live@1-x2", "lanczos-x2", crf)],
    ]),
  ),
  "tvrn@1": frameRateColumns("tvrn@1"),
  "tvrn-s@1": frameRateColumns("tvrn-s@1"),
  "ristn@1": {
    RISTN: figure(FLAGS.lossless, "ristn@1"),
    Bicubic: figure(FLAGS.lossless, "bicubic-x4"),
    "H.264, over Lanczos": bd(FLAGS.ristnH264, "ristn@1", "lanczos-x4"),
  },
  "md-avsr@1": {
    ...Object.fromEntries(
      [1, 2, 3].flatMap((blur) => [
        [`σ ${blur}`, figure(FLAGS.blurred(blur), "md-avsr@1")],
        [`Lanczos, σ ${blur}`, figure(FLAGS.blurred(blur), "lanczos-x3")],
      ]),
    ),
    ...eachOf([0.2, 1, 2, 3], (blur) => [`H.264, σ ${blur}`, gain(FLAGS.blurredH264(blur), "md-avsr@1", "lanczos-x3")]),
  },
};

/** A row for each clip, and their means. Each row has its figures by heading. */
export async function tableOf(name, clips) {
  const rows = new Map();
  for (const clip of clips) {
    const row = {};
    for (const [heading, [flags, read]] of Object.entries(CARDS[name]))
      row[heading] = read(await reportOf(clip, flags));
    rows.set(clip, row);
  }
  const meanOf = (heading) => mean([...rows.values()].map((row) => row[heading]));
  return { rows, means: eachOf(Object.keys(CARDS[name]), (heading) => [heading, meanOf(heading)]) };
}

export const formatDb = (value) => value.toFixed(2).replace("-", "−");

export function asMarkdown({ rows, means }) {
  const headings = ["Clip", ...Object.keys(means)];
  return [
    headings,
    headings.map(() => "---"),
    ...[...rows].map(([clip, row]) => [parse(clip).name, ...Object.values(row).map(formatDb)]),
    ["Mean", ...Object.values(means).map(formatDb)].map((cell) => `**${cell}**`),
  ]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

async function main([folder, ...asked]) {
  const clips = folder && existsSync(folder) ? clipsIn(folder) : [];
  if (clips.length === 0 || asked.some((name) => !Object.hasOwn(CARDS, name))) {
    console.error("Usage: node scripts/scores.js FOLDER_OF_VIDEOS [MODEL…]");
    console.error(`The models are ${Object.keys(CARDS).join(", ")}.`);
    process.exit(1);
  }
  for (const name of asked.length > 0 ? asked : Object.keys(CARDS))
    console.log(`${name}\n\n${asMarkdown(await tableOf(name, clips))}\n`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await main(process.argv.slice(2));
