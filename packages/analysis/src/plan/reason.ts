// Says why a method was chosen. Every figure is of a whole file, and none of a sample.

import type { Model } from "@rescale/core/model";
import { restoringFor } from "../adapt/carried.ts";
import type { Adaptation } from "../adapt/fine-tuning.ts";
import type { Audience } from "../measure/viewing.ts";
import { formatScore, METRICS } from "../report/metrics.ts";
import { labelWithScale, listInWords } from "../text/labels.ts";
import type { Estimate } from "./estimate.ts";
import type { PlanMetric } from "./request.ts";

export interface Scored {
  model: Model;
  adaptation?: Adaptation;
  score: number;
  isPlain: boolean;
}

export interface SearchOutcome {
  winner: Scored;
  /** The other encodes of the whole clip. */
  others: Scored[];
  /** The winner's score in an ordinary player, if its audience sees something else. */
  played?: number;
  estimates: Estimate[];
  audience: Audience;
  metric: PlanMetric;
}

export function nameOfPlain(scale = 1): string {
  return scale === 1 ? "plain encode" : `plain encode at ×${Number(scale.toFixed(2))}`;
}

const nameOf = ({ model }: { model: Model }): string => labelWithScale({ ...model.info, settings: {} });

export function reasonFor({ winner, others, played, estimates, audience, metric }: SearchOutcome): string {
  const { name, unit = "points" } = METRICS[metric];
  const figure = (score: number): string => `${formatScore(score, metric)} ${unit}`;
  const written = { model: winner.adaptation ? restoringFor(winner.model, winner.adaptation) : winner.model };
  const best = audience === "restored" ? "restores best" : "looks best in any player";
  const sentences = [`${nameOf(written)} ${best} at this size: ${figure(winner.score)} of ${name}.`];

  const plain = [winner, ...others].find(({ isPlain }) => isPlain);
  const plainName = nameOfPlain(plain?.model.info.scale);
  if (plain === winner) sentences.push(`Nothing beats the ${plainName}.`);
  else if (plain) sentences.push(`That is ${figure(winner.score - plain.score)} above the ${plainName}.`);
  if (played !== undefined) sentences.push(`An ordinary player shows ${figure(played)}.`);

  const rivals = others.filter((one) => one !== plain).map((one) => `${nameOf(one)} gives ${figure(one.score)}`);
  if (rivals.length > 0) sentences.push(`${listInWords(rivals)}.`);
  const encoded = new Set([written, winner, ...others].map(nameOf));
  const sampled = estimates.filter((one) => !encoded.has(nameOf(one)));
  const beaten = sampled.filter(({ fits }) => fits).map(nameOf);
  const tooLarge = sampled.filter(({ fits }) => !fits).map(nameOf);
  if (beaten.length > 0) sentences.push(`Samples ruled out ${listInWords(beaten)}.`);
  if (tooLarge.length > 0) sentences.push(`${listInWords(tooLarge)} could not be brought to this size.`);
  return sentences.join(" ");
}
