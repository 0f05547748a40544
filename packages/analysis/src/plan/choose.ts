// The search: samples pick the finalists, and the whole clip decides between them.

import { concerning, type SourceVideo } from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import { playsDifferently } from "../measure/viewing.ts";
import { METRICS } from "../report/metrics.ts";
import { labelWithScale } from "../text/labels.ts";
import { plainModelAt, scalesToTry } from "./candidates.ts";
import { type Encoded, encodeWithin, type PlanContext } from "./encode.ts";
import type { Estimate } from "./estimate.ts";
import { finalistsOf, rank } from "./rank.ts";
import { reasonFor, type Scored } from "./reason.ts";
import { PLAN_METRICS, type PlanRequest } from "./request.ts";
import { scoreFile } from "./score.ts";
import type { Terms } from "./targets.ts";

/** The best within the budget, and why. If nothing gets down to it, the smallest. */
export async function chooseBest<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  { budget, baseline }: Terms<File>,
  context: PlanContext<File>,
): Promise<Encoded<File> & { why?: string }> {
  const { audience, metric = PLAN_METRICS[0] } = request;
  const ranking = await rank(source.clip, request, metric, budget.most - (budget.overhead ?? 0), context);
  const { plain } = ranking;
  const fits = ({ bytes }: Encoded<File>): boolean => bytes <= budget.most;
  const encodes: Encoded<File>[] = baseline ? [baseline] : [];
  // The baseline shows how far the samples' levels are off.
  const rate = baseline?.encoding.rate;
  const offset = rate && rate.mode !== "bitrate" ? rate.value - plain.level : 0;

  async function encode({ model, level }: Pick<Estimate, "model" | "level">): Promise<void> {
    const own = concerning(labelWithScale(model.info), context);
    encodes.push(await encodeWithin(source, { model, level: level + offset }, budget, own));
  }
  const finalists = finalistsOf(ranking);
  // The plain encode comes first, since it wins a tie.
  if (!baseline && finalists.includes(plain)) await encode(plain);
  for (const finalist of finalists) if (finalist !== plain) await encode(finalist);
  // The samples can underrate the bytes.
  const [favourite] = finalists;
  for (const scale of scalesToTry(source.clip.video.format, request)) {
    if (scale > favourite.model.info.scale && !encodes.some(fits))
      await encode({ model: plainModelAt(scale), level: favourite.level });
  }
  if (!encodes.some(fits)) return encodes.toSorted((a, b) => a.bytes - b.bytes)[0];

  const scored: (Encoded<File> & Scored)[] = [];
  for (const encoded of encodes.filter(fits)) {
    const score = await scoreFile(source, encoded, audience, metric, context);
    scored.push({ ...encoded, score, isPlain: encoded === baseline || encoded.model === plain.model });
  }
  // A lead too small to print is not worth needing a restorer for.
  const leastLead = 10 ** -METRICS[metric].digits;
  const winner = scored.reduce((best, one) => (one.score >= best.score + leastLead ? one : best));
  const played =
    audience === "restored" && playsDifferently(winner.model.info)
      ? await scoreFile(source, winner, "any-player", metric, context)
      : undefined;
  const others = scored.filter((one) => one !== winner);
  return { ...winner, why: reasonFor({ winner, others, played, estimates: ranking.estimates, audience, metric }) };
}
