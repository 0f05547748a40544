import type { FrameScore } from "@rescale/metrics";

export type Metric = keyof FrameScore;

interface MetricFacts {
  name: string;
  unit?: string;
  digits: number;
  /** In a CSV. With hyphens, it is the value of the `metric` option. */
  column: string;
  /** The papers' are taken on RGB, and leave out exact frames. The others take every frame's stored planes, as ffmpeg and libvmaf do. */
  follows: "papers" | "ffmpeg" | "libvmaf";
}

/** The options, tables, charts, exports and verdicts all take their metrics from here. */
export const METRICS: Record<Metric, MetricFacts> = {
  psnrY: { name: "PSNR-Y", unit: "dB", digits: 2, column: "psnr_y", follows: "papers" },
  psnrRgb: { name: "PSNR-RGB", unit: "dB", digits: 2, column: "psnr_rgb", follows: "papers" },
  ssimY: { name: "SSIM-Y", digits: 4, column: "ssim_y", follows: "papers" },
  msSsimY: { name: "MS-SSIM-Y", digits: 4, column: "ms_ssim_y", follows: "papers" },
  vmaf: { name: "VMAF", digits: 2, column: "vmaf", follows: "libvmaf" },
  vmafNeg: { name: "VMAF-NEG", digits: 2, column: "vmaf_neg", follows: "libvmaf" },
  psnrPlaneY: { name: "Y-plane PSNR", unit: "dB", digits: 2, column: "psnr_plane_y", follows: "ffmpeg" },
};
