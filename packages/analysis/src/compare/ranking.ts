// Which of the files is best, on the frames and the pixels that they share.

import type { Rect } from "@rescale/core/video";
import { type FrameScore, isExact } from "@rescale/metrics";
import { clipMeans, formatScore, METRICS, type Metric, type Planes } from "../report/metrics.ts";
import { type Outcome, UNDECIDED } from "../report/verdict.ts";
import { listInWords } from "../text/labels.ts";
import { formatKbit } from "../text/units.ts";
import { sameArea } from "./areas.ts";

/** A file with fewer frames than this share of the longest one's is no encode of the same clip. */
const LEAST_SHARE = 2 / 3;

interface Entry {
  label: string;
  kbitPerSecond: number | null;
  area: Rect;
  hdr: string | null;
  frames: (FrameScore & { frame: number; counted: boolean; psnrPlanes: Planes })[];
}

function commonFrames(files: Entry[]): Set<number> {
  const [first, ...others] = files.map(({ frames }) => new Set(frames.map(({ frame }) => frame)));
  return new Set([...(first ?? [])].filter((frame) => others.every((frames) => frames.has(frame))));
}

/** For each file, why it is not ranked, or null. */
export function reasonsNotToRank(files: (Entry & { fault?: string })[], sourceFrames: number): (string | null)[] {
  // Scores against the tone-mapped source say nothing beside those against the source itself.
  const hasHdr = files.some(({ fault, hdr }) => !fault && hdr);
  const sound = files.filter(({ fault, hdr }) => !fault && (hdr || !hasHdr));
  const [longest] = sound.toSorted((a, b) => b.frames.length - a.frames.length);
  const isTooShort = (frames: number): boolean => frames < LEAST_SHARE * longest.frames.length;
  return files.map((file) => {
    if (file.fault) return file.fault;
    if (!sound.includes(file)) return "it is scored in SDR, and other files in HDR";
    if (isTooShort(file.frames.length))
      return `it holds only ${file.frames.length} of the source's ${sourceFrames} frames`;
    if (isTooShort(commonFrames([longest, file]).size)) return `it holds other frames than ${longest.label}`;
    return sameArea(file.area, longest.area) ? null : `it holds another part of the picture than ${longest.label}`;
  });
}

function meansOn(common: Set<number>, { frames }: Entry): FrameScore {
  const shared = frames.filter(({ frame }) => common.has(frame));
  return clipMeans(
    shared,
    shared.filter(({ counted }) => counted),
  );
}

type Candidate = Entry & { unranked: string | null };

/** Those that are ranked, by their means on the frames that they share. `place` is a file's among all. */
export function bestFirst(files: Candidate[], metric: Metric): (Candidate & { place: number; mean: FrameScore })[] {
  const ranked = files.filter(({ unranked }) => !unranked);
  const common = commonFrames(ranked);
  return (common.size > 0 ? ranked : [])
    .map((file) => ({ ...file, place: files.indexOf(file), mean: meansOn(common, file) }))
    .filter(({ mean }) => typeof mean[metric] === "number")
    .sort((a, b) => (b.mean[metric] ?? 0) - (a.mean[metric] ?? 0));
}

/** Files of different bitrates are no fair race, so the best one wins only if no other is smaller. */
function bestAmong(files: Candidate[], sourceFrames: number, metric: Metric): Outcome {
  const ranked = files.filter(({ unranked }) => !unranked);
  if (ranked.length === 0) return UNDECIDED;
  const common = commonFrames(ranked);
  if (common.size === 0) return { ...UNDECIDED, sentences: ["The files share no frame, so they are not ranked."] };
  const [best, ...others] = bestFirst(files, metric);
  if (!best) return UNDECIDED;
  const { name, unit } = METRICS[metric];
  const rate = best.kbitPerSecond === null ? "" : ` at ${formatKbit(best.kbitPerSecond)} kbit/s`;
  const isIdentical = best.frames.every(
    (score) => !common.has(score.frame) || (isExact(score) && isExact({ psnrY: score.psnrPlanes.y })),
  );
  const score = isIdentical
    ? "equals the source"
    : `scores ${formatScore(best.mean[metric], metric)}${unit ? ` ${unit}` : ""}`;
  const part =
    common.size < sourceFrames
      ? ` on the ${common.size} ${common.size === 1 ? "frame" : "frames"} that ${others.length > 0 ? "the ranked files share" : "it holds"}`
      : "";
  if (others.length === 0) return { ...UNDECIDED, sentences: [`By ${name}${part}, ${best.label} ${score}${rate}.`] };
  const sentence = `By ${name}${part}, ${best.label} is best: it ${score}${rate}.`;
  if (best.kbitPerSecond === null) return { ...UNDECIDED, sentences: [sentence] };
  const cheaper = others.filter(
    ({ kbitPerSecond }) => kbitPerSecond === null || kbitPerSecond < (best.kbitPerSecond ?? 0),
  );
  const caveat =
    cheaper.length === 0
      ? `No other ${ranked.length < files.length ? "ranked " : ""}file takes fewer bytes.`
      : `${listInWords(cheaper.map(({ label }) => label))} ${cheaper.length === 1 ? "takes" : "take"} fewer bytes, so this does not show which is better at equal bytes.`;
  return { ...UNDECIDED, winner: cheaper.length === 0 ? best.place : null, sentences: [sentence, caveat] };
}

export function rankingOf(files: Candidate[], sourceFrames: number, metric: Metric): Outcome {
  const best = bestAmong(files, sourceFrames, metric);
  const leftOut = files.flatMap(({ label, unranked }) =>
    unranked ? `${label} is not ranked, since ${unranked}.` : [],
  );
  return { ...best, sentences: [...best.sentences, ...leftOut] };
}
