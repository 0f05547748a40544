import { bjontegaard, type FrameScore } from "@rescale/metrics";
import type { CodecSettings, Packet } from "../codec.ts";
import { FULL_SIZE } from "../model/classical.ts";
import type { ModelInfo } from "../model/model.ts";
import type { Clip } from "../video/clip.ts";
import { durationSeconds, frameCount, frameEdges } from "../video/timing.ts";

/** One model through one codec setting, frame by frame. */
export interface Measurement {
  model: ModelInfo;
  settings: CodecSettings;
  /** Pixels left out of the scores at each edge. */
  border: number;
  scores: FrameScore[];
  fidelity: FrameScore[];
  packets: Packet[];
}

export interface Result extends FrameScore {
  model: string;
  version: number;
  hash: string | null;
  scale: number;
  codec: CodecSettings;
  border: number;
  /** Of the video stream, filler frames included. */
  bytes: number;
  bitsPerPixel: number;
  kbitPerSecond: number;
  /** The small video as it was decoded, against the bicubic one. Null for a model without weights. */
  smallVideo: { psnrY: number; psnrRgb: number } | null;
  frames: (FrameScore & Packet & { frame: number; time: number })[];
}

export interface Comparison {
  model: string;
  baseline: string;
  scale: number;
  /** dB of PSNR-Y gained at equal bytes. */
  bdPsnr: number | null;
  /** Percent more bytes at equal PSNR-Y. */
  bdRate: number | null;
  note: string | null;
}

/** What `eval --json` prints and the studio exports. */
export interface Report {
  format: 1;
  clip: { name: string; width: number; height: number; frames: number; seconds: number };
  backend: { name: string; device: string };
  results: Result[];
  comparisons: Comparison[];
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function meanScore(scores: FrameScore[]): FrameScore {
  const mean = (key: keyof FrameScore): number => sum(scores.map((score) => score[key] ?? 0)) / scores.length;
  return { psnrY: mean("psnrY"), psnrRgb: mean("psnrRgb"), ssimY: scores[0].ssimY === null ? null : mean("ssimY") };
}

export function rateOf(packets: Packet[], { format, timing }: Clip["video"]) {
  const bytes = sum(packets.map((packet) => packet.bytes));
  return {
    bytes,
    bitsPerPixel: (8 * bytes) / (format.width * format.height * frameCount(timing)),
    kbitPerSecond: (8 * bytes) / 1000 / durationSeconds(timing),
  };
}

function resultOf({ model, settings, border, scores, fidelity, packets }: Measurement, video: Clip["video"]): Result {
  const times = frameEdges(video.timing);
  const small = fidelity.length ? meanScore(fidelity) : null;
  return {
    model: model.id,
    version: model.version,
    hash: model.hash,
    scale: model.spatialFactor,
    codec: settings,
    border,
    ...rateOf(packets, video),
    ...meanScore(scores),
    smallVideo: small && { psnrY: small.psnrY, psnrRgb: small.psnrRgb },
    frames: scores.map((score, frame) => ({ frame, time: times[frame], ...score, ...packets[frame] })),
  };
}

/** Each model's curve against those of Lanczos and full size that were scored on the same pixels. */
function compareCurves(results: Result[]): Comparison[] {
  const curves = new Map<string, Result[]>();
  for (const result of results) {
    const key = JSON.stringify([result.model, result.hash, result.border]);
    curves.set(key, [...(curves.get(key) ?? []), result]);
  }
  const sweeps = [...curves.values()].filter((curve) => curve.length > 1);
  const points = (curve: Result[]) => curve.map(({ bytes, psnrY }) => ({ bytes, quality: psnrY }));
  return sweeps.flatMap((curve) => {
    const [{ model, scale, border }] = curve;
    const baselines = model === FULL_SIZE.info.id ? [] : ["lanczos", FULL_SIZE.info.id].filter((id) => id !== model);
    return sweeps
      .filter(([other]) => other.border === border && baselines.includes(other.model))
      .map((anchor) => {
        const { quality, rate, note } = bjontegaard(points(anchor), points(curve));
        return { model, baseline: anchor[0].model, scale, bdPsnr: quality, bdRate: rate, note };
      });
  });
}

export function buildReport(
  { name, video }: Pick<Clip, "name" | "video">,
  backend: Report["backend"],
  measurements: Measurement[],
): Report {
  const { width, height } = video.format;
  const results = measurements.map((measurement) => resultOf(measurement, video));
  return {
    format: 1,
    clip: { name, width, height, frames: frameCount(video.timing), seconds: durationSeconds(video.timing) },
    backend: { name: backend.name, device: backend.device },
    results,
    comparisons: compareCurves(results),
  };
}
