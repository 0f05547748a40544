import { type FrameScore, psnr } from "@rescale/metrics";

export type Metric = keyof FrameScore;

export const METRICS: Record<Metric, { name: string; unit?: string; digits: number; column: string }> = {
  psnrY: { name: "PSNR-Y", unit: "dB", digits: 2, column: "psnr_y" },
  psnrRgb: { name: "PSNR-RGB", unit: "dB", digits: 2, column: "psnr_rgb" },
  ssimY: { name: "SSIM-Y", digits: 4, column: "ssim_y" },
  msSsimY: { name: "MS-SSIM-Y", digits: 4, column: "ms_ssim_y" },
};

export const METRIC_IDS = Object.keys(METRICS) as Metric[];

export function formatScore(value: number | null | undefined, metric: Metric): string {
  return value?.toFixed(METRICS[metric].digits) ?? "–";
}

export function titleOf(metric: Metric): string {
  const { name, unit } = METRICS[metric];
  return unit ? `${name}, ${unit}` : name;
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The standard deviation of the frames' PSNR-Y. */
export function spreadOf(scores: FrameScore[]): number {
  const { psnrY: mean } = meanScore(scores);
  return Math.sqrt(sum(scores.map(({ psnrY }) => (psnrY - mean) ** 2)) / scores.length);
}

/** The frames of a clip have one size, so a metric that is null for one is null for all. */
export function meanScore(scores: FrameScore[]): FrameScore {
  const mean = (metric: Metric): number => sum(scores.map((score) => score[metric] ?? 0)) / scores.length;
  const meanOrNull = (metric: Metric): number | null => (scores[0][metric] === null ? null : mean(metric));
  return { psnrY: mean("psnrY"), psnrRgb: mean("psnrRgb"), ssimY: meanOrNull("ssimY"), msSsimY: meanOrNull("msSsimY") };
}

/** A figure for each of a YUV frame's planes. */
export type Planes = Record<"y" | "u" | "v", number>;

/** From the frames' mean squared errors. They are averaged before the logarithm, as in ffmpeg's `psnr` filter. */
export function psnrOfPlanes(errors: Planes[]): Planes {
  const of = (plane: keyof Planes): number => psnr(sum(errors.map((error) => error[plane])) / errors.length);
  return { y: of("y"), u: of("u"), v: of("v") };
}
