// Foretells from a few samples how well a model would restore a whole clip in a given number of bytes.

import type { LossySettings } from "../codec.ts";
import type { Model } from "../model/model.ts";
import { evaluate } from "../pipeline/evaluate.ts";
import type { Context } from "../pipeline/stages.ts";
import { meanScore, sum } from "../report/metrics.ts";
import type { Measurement } from "../report/result.ts";
import { type Clip, excerpt } from "../video/clip.ts";
import { frameCount } from "../video/timing.ts";
import { bracket, nearestQp, nextQp, type Probe, shareOfWay } from "./qp-search.ts";

const SAMPLES = 3;
const SAMPLE_FRAMES = 12;
/** The default of both x264 and x265. */
const KEY_FRAME_INTERVAL = 250;
/** Across this many QPs, a curve is straight enough to read between two points. */
const NARROW_QPS = 4;
/** The largest factor among the methods: all are scored on the same pixels. */
const BORDER = 4;

export interface Audition {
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

export async function audition(
  clip: Clip,
  model: Model,
  encoder: Omit<LossySettings, "qp">,
  budget: number,
  context: Context,
): Promise<Audition> {
  const probes: (Probe & { psnrY: number })[] = [];
  // A smaller picture gets a finer QP for the same bytes.
  let qp: number | undefined = nearestQp(34 - 6 * Math.log2(model.info.spatialFactor), 1);
  while (qp !== undefined) {
    const samples: Measurement[] = [];
    for (const sample of samplesOf(clip)) {
      samples.push(await evaluate(sample, { model, settings: { ...encoder, qp } }, BORDER, context));
    }
    const { psnrY } = meanScore(samples.flatMap(({ scores }) => scores));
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
