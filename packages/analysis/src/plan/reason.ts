// What a search has saved, as figures and in words. The network's part and the plain encode's are kept apart.

import { formatScore, METRICS } from "../report/metrics.ts";
import { describeSaving, percentSaved, type Saving } from "../report/saving.ts";
import { labelWithScale, listInWords } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import type { Ranking } from "./rank.ts";
import type { PlanMetric } from "./request.ts";
import { leadOver, type Point, type Scored } from "./score.ts";

export interface Outcome<File> {
  winner: Scored<File>;
  /** The best without a network. */
  plain: Scored<File>;
  /** The encoder's own settings at the largest scale, unless the samples have ruled them out. */
  own?: Scored<File>;
  /** The winner's score in an ordinary player, if its audience sees something else. */
  played?: number;
  ranking: Ranking;
  /** That of `plain`. */
  slope: number;
  metric: PlanMetric;
}

/** Both rest on a slope from samples. Each is absent where the samples showed none. */
export interface Savings {
  /** What the network saves against the best plain encode. It is 0 without one. */
  saving?: Saving;
  /** What that encode's settings and scale save against the encoder's own settings. */
  plainSaving?: Saving;
}

export const timesScale = (scale: number): string => `×${Number(scale.toFixed(2))}`;

export function savingsOf<File>({ winner, plain, own, ranking, slope, metric }: Outcome<File>): Savings {
  function savingOf(one: Point, other: Point, rise: number, against: string): Saving | undefined {
    if (one === other) return { percent: 0, against, metric };
    return rise > 0 ? { percent: percentSaved(leadOver(one, other, rise), rise), against, metric } : undefined;
  }
  const { scale } = ranking.own.model.info;
  const ownName = `the encoder's own settings at ${scale === 1 ? "full size" : timesScale(scale)}`;
  const [best, usual] = own ? [plain, own] : [ranking.plain, ranking.own];
  return {
    saving: savingOf(winner, plain, slope, "the best plain encode"),
    plainSaving: savingOf(best, usual, ranking.own.slope, ownName),
  };
}

/** How the best plain encode differs from the encoder's own. */
function changesIn<File>({ plain: { encoded }, ranking: { own } }: Outcome<File>): string {
  const { scale } = encoded.model.info;
  const changes = [
    encoded.encoding.wideSearch && !own.settings.wideSearch && "a wide motion search",
    scale !== own.model.info.scale && `a ${timesScale(scale)} downscale`,
  ];
  return listInWords(changes.filter((change) => typeof change === "string"));
}

export function reasonFor<File>(outcome: Outcome<File>, { saving, plainSaving }: Savings): string {
  const { winner, plain, played, ranking, metric } = outcome;
  const { name, unit = "points" } = METRICS[metric];
  const figure = (score: number): string => `${formatScore(score, metric)} ${unit}`;
  const { model, adaptation } = winner.encoded;
  const changes = changesIn(outcome);
  const sentences: (string | false | undefined)[] = [];

  if (winner === plain) {
    sentences.push(
      changes && plainSaving && `About ${describeSaving(plainSaving)}`,
      changes ? `This is the best plain encode, with ${changes}.` : "Nothing beats the plain encode.",
      `It scores ${figure(winner.score)} of ${name}${played === undefined ? " in any player" : " when restored"}.`,
    );
  } else {
    const label = labelWithScale({ ...model.info, settings: {} });
    const weights = adaptation?.bytes ? `, with ${formatBytes(adaptation.bytes)} of adapted weights,` : "";
    sentences.push(
      saving && `About ${describeSaving(saving)}`,
      `${label}${weights} restores it to ${winner.isEstimate ? "about " : ""}${figure(winner.score)}.`,
    );
  }
  if (played !== undefined) sentences.push(`An ordinary player shows ${figure(played)}.`);
  if (winner !== plain && changes) {
    const saved =
      plainSaving && `, which saves about ${plainSaving.percent.toFixed(1)}% against ${plainSaving.against}`;
    sentences.push(`The best plain encode uses ${changes}${saved ?? ""}.`);
  }
  if (!ranking.own.fits && model.info.scale > ranking.own.model.info.scale)
    sentences.push("The unscaled picture would not fit.");
  if (saving?.percent || plainSaving?.percent) sentences.push("Savings are estimated with samples.");
  return sentences.filter(Boolean).join(" ");
}
