// The columns of the model cards' tables: the command behind each, and how its figure is read from the report.

import type { Report, Result } from "@rescale/library";
import { mean } from "./table.ts";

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
  live: (name: string, scale: number) => `--model ${name} --scale ${scale} --crf ${LIVE_CRFS}`,
  tvrnLossless: "--model tvrn@1,tvrn-s@1 --codec lossless",
  tvrnHevc: "--model tvrn@1,tvrn-s@1 --qp 22,27,32,37",
  ristnH264: "--model ristn@1 --codec h264 --qp 27,32",
  blurred: (blur: number) => `--model md-avsr@1 --blur ${blur} --codec lossless`,
  blurredH264: (blur: number) => `--model md-avsr@1 --blur ${blur} --codec h264 --qp 32`,
};

export interface Column {
  flags: string;
  /** Null or undefined if the report lacks the figure, as where two curves do not overlap. */
  read(report: Report): number | null | undefined;
}

/** By their headings. */
type Columns = Record<string, Column>;

/** `level` is a QP or a CRF. Without it, the method's first result. */
export function cardResultOf({ results }: Report, name: string, level?: number): Result {
  const isAtLevel = ({ codec }: Result): boolean =>
    level === undefined || (codec.codec !== "lossless" && (codec.qp ?? codec.crf) === level);
  const found = results.find((result) => result.name === name && isAtLevel(result));
  if (!found) throw new Error(`the report has no result for ${name}`);
  return found;
}

/** The mean distance of a frame's PSNR-Y from that of its group. */
function swingOf({ frames }: Result): number {
  const scores = frames.map(({ psnrY }) => psnrY);
  return mean(
    scores.map((score, frame) => {
      const start = frame - (frame % SWING_GROUP);
      return Math.abs(score - mean(scores.slice(start, start + SWING_GROUP)));
    }),
  );
}

function figure(flags: string, name: string, read = ({ psnrY }: Result): number | undefined => psnrY): Column {
  return { flags, read: (report) => read(cardResultOf(report, name)) };
}

/** Only for methods that encode the same frames, and so take the same bytes at a level. */
function gain(flags: string, name: string, baseline: string, level?: number): Column {
  return {
    flags,
    read: (report) => cardResultOf(report, name, level).psnrY - cardResultOf(report, baseline, level).psnrY,
  };
}

function bd(flags: string, name: string, baseline: string, metric: "psnrY" | "psnrRgb" = "psnrY"): Column {
  return {
    flags,
    read: ({ comparisons }) =>
      comparisons.find((one) => one.name === name && one.baselineName === baseline)?.otherMetrics[metric].quality,
  };
}

const losslessColumns = (name: string): Columns => ({
  "Restored, PSNR-Y": figure(FLAGS.lossless, name),
  Swing: figure(FLAGS.lossless, name, swingOf),
  "Small video, luma": figure(FLAGS.lossless, name, ({ smallVideo }) => smallVideo?.psnrY),
  "Small video, RGB": figure(FLAGS.lossless, name, ({ smallVideo }) => smallVideo?.psnrRgb),
});

const keptRgb = ({ frames }: Result): number => mean(frames.filter(({ kept }) => kept).map(({ psnrRgb }) => psnrRgb));

const frameRateColumns = (name: string): Columns => ({
  "Kept frames": figure(FLAGS.tvrnLossless, name, keptRgb),
  "In between": figure(FLAGS.tvrnLossless, name, ({ between }) => between?.psnrRgb),
  "In between, minterpolate": figure(FLAGS.tvrnLossless, "minterpolate", ({ between }) => between?.psnrRgb),
  "Small video": figure(FLAGS.tvrnLossless, name, ({ smallVideo }) => smallVideo?.psnrRgb),
  "HEVC, over minterpolate": bd(FLAGS.tvrnHevc, name, "minterpolate", "psnrRgb"),
  "HEVC, over full size": bd(FLAGS.tvrnHevc, name, "full-size", "psnrRgb"),
});

const liveColumns = (name: string): Columns =>
  Object.fromEntries(
    LIVE_CRFS.flatMap((crf) => [
      [`×1, CRF ${crf}`, gain(FLAGS.live(name, 1), name, "full-size", crf)],
      [`×2, CRF ${crf}`, gain(FLAGS.live(name, 2), `${name}-x2`, "lanczos-x2", crf)],
    ]),
  );

/** By the models' names. */
export const CARDS: Record<string, Columns> = {
  ...Object.fromEntries(LOSSLESS_MODELS.map((name) => [name, losslessColumns(name)])),
  "selfc-codec@1": {
    "Over Lanczos": bd(FLAGS.selfcCodec, "selfc-codec@1", "lanczos-x2"),
    "Over full size": bd(FLAGS.selfcCodec, "selfc-codec@1", "full-size"),
  },
  "cleanup@1": Object.fromEntries(
    CLEANUP_QPS.map((qp) => [`QP ${qp}`, gain(FLAGS.cleanup, "cleanup@1", "full-size", qp)]),
  ),
  "live@1": liveColumns("live@1"),
  "live@2": liveColumns("live@2"),
  "tvrn@1": frameRateColumns("tvrn@1"),
  "tvrn-s@1": frameRateColumns("tvrn-s@1"),
  "ristn@1": {
    RISTN: figure(FLAGS.lossless, "ristn@1"),
    Bicubic: figure(FLAGS.lossless, "bicubic-x4"),
    "H.264, over Lanczos": bd(FLAGS.ristnH264, "ristn@1", "lanczos-x4"),
  },
  "md-avsr@1": Object.fromEntries([
    ...[1, 2, 3].flatMap((blur) => [
      [`σ ${blur}`, figure(FLAGS.blurred(blur), "md-avsr@1")],
      [`Lanczos, σ ${blur}`, figure(FLAGS.blurred(blur), "lanczos-x3")],
    ]),
    ...[0.2, 1, 2, 3].map((blur) => [`H.264, σ ${blur}`, gain(FLAGS.blurredH264(blur), "md-avsr@1", "lanczos-x3")]),
  ]),
};
