// How a file's frames were paired with its source's, in words.

import { frameCount, type Span, type Timing } from "@rescale/core/video";
import { listInWords } from "../text/labels.ts";
import type { Matches } from "./matching.ts";
import { isSteady, meanFrameRate, pairedFrames, type Slip } from "./pairing.ts";

const formatRate = (timing: Timing): number => Number(meanFrameRate(timing).toFixed(3));

/** As in "frames 7 and 12 to 14". */
function describeSpans(spans: Span[]): string | undefined {
  const filled = spans.filter(({ count }) => count > 0);
  if (filled.length === 0) return undefined;
  const words = filled.map(({ start, count }) => (count > 1 ? `${start} to ${start + count - 1}` : String(start)));
  return `${filled.length > 1 || filled[0].count > 1 ? "frames" : "frame"} ${listInWords(words)}`;
}

export function describePairing(
  source: Timing,
  file: Timing,
  byTime: boolean,
  partners: Matches,
  slips: Slip[],
): string[] {
  const frames = pairedFrames(partners);
  const first = frames[0];
  const last = frames[frames.length - 1];
  const rates = `It has ${formatRate(file)} frames a second and the source ${formatRate(source)}`;
  const isRetimed = isSteady(file) && isSteady(source) && Math.abs(formatRate(file) - formatRate(source)) > 0.01;
  const spare = byTime ? 0 : frameCount(file) - ((partners[last] ?? 0) - (partners[first] ?? 0) + 1);
  const lost = describeSpans(slips.map(({ frame, lost }) => ({ start: frame, count: lost })));
  const extra = describeSpans(slips.map(({ partner, extra }) => ({ start: partner, count: extra })));
  return [
    byTime && `${rates}, so each source frame meets the one that a player shows at its time`,
    !byTime && isRetimed && `${rates}; frames are paired by their number`,
    last - first + 1 < frameCount(source) &&
      `It covers only frames ${first} to ${last} of the source's ${frameCount(source)}`,
    spare > 0 && `${spare} of its frames ${spare === 1 ? "has" : "have"} no partner in the source`,
    lost && `It has lost the source's ${lost}, and is scored on the frames that match`,
    extra && `It repeats or adds its ${extra}, which the scores leave out`,
  ].filter((note) => typeof note === "string");
}
