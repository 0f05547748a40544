// Estimates from a few samples how well a model would restore a whole clip in a given number of bytes.

import { atQp, type EncoderSettings } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import type { MediaContext } from "@rescale/core/pipeline";
import { type Clip, excerpt, frameCount } from "@rescale/core/video";
import { measureMethod } from "../measure/round-trip.ts";
import { meanOfInexact } from "../report/counted-frames.ts";
import { sum } from "../report/metrics.ts";
import type { Measurement } from "../report/result.ts";
import { bracket, nearestQp, nextQp, type Probe, shareOfWay } from "./qp-search.ts";

const SAMPLES = 3;
const SAMPLE_FRAMES = 12;
/** The default of both x264 and x265. */
const KEY_FRAME_INTERVAL = 250;
/** Across this many QPs, a curve is straight enough to read between two points. */
const NARROW_QPS = 4;

export interface Estimate {
  model: Model;
  /** The QP that meets the budget, or comes nearest. */
  qp: number;
  /** Null if no QP meets the budget. */
  psnrY: number | null;
  /** The video's bytes at that QP. */
  bytes: number;
}

function samplesOf(clip: Clip): Clip[] {
  const frames = frameCount(clip.video.timing);
  if (frames <= (SAMPLES + 1) * SAMPLE_FRAMES) return [clip];
  return Array.from({ length: SAMPLES }, (_, index) =>
    excerpt(clip, { start: Math.round((frames * (index + 0.5)) / SAMPLES - SAMPLE_FRAMES / 2), count: SAMPLE_FRAMES }),
  );
}

/** Each sample starts with a key frame, and the whole clip has far fewer. */
function wholeClipBytes(samples: Measurement[], frames: number): number {
  const sizes = samples.map(({ packets }) => packets.map(({ bytes }) => bytes));
  if (samples.length === 1) return sum(sizes[0]);
  const mean = (values: number[]): number => sum(values) / values.length;
  const keys = Math.ceil(frames / KEY_FRAME_INTERVAL);
  return keys * mean(sizes.map(([key]) => key)) + (frames - keys) * mean(sizes.flatMap((sample) => sample.slice(1)));
}

export async function estimateOnSamples(
  clip: Clip,
  model: Model,
  { settings, budget, border }: { settings: EncoderSettings; budget: number; border: number },
  context: MediaContext,
): Promise<Estimate> {
  const probes: (Probe & { psnrY: number })[] = [];
  // A smaller picture gets a finer QP for the same bytes.
  let qp: number | undefined = nearestQp(34 - 6 * Math.log2(model.info.scale), 1);
  while (qp !== undefined) {
    const samples: Measurement[] = [];
    for (const sample of samplesOf(clip)) {
      samples.push(await measureMethod(sample, { model, encoding: atQp(settings, qp) }, border, context));
    }
    const { psnrY } = meanOfInexact(samples.flatMap(({ scores }) => scores));
    probes.push({ qp, psnrY, bytes: wholeClipBytes(samples, frameCount(clip.video.timing)) });
    const { over, under } = bracket(probes, budget);
    if (over && under && under.qp - over.qp <= NARROW_QPS) break;
    qp = nextQp(probes, budget, 1);
  }
  const { over, under } = bracket(probes, budget);
  if (!over || !under) return { model, ...probes[probes.length - 1], psnrY: null };
  const between = (key: "qp" | "psnrY"): number =>
    over[key] + shareOfWay(over, under, budget) * (under[key] - over[key]);
  return { model, qp: between("qp"), psnrY: between("psnrY"), bytes: budget };
}
