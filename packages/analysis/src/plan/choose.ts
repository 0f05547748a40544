// The search: samples pick the finalists, and the whole clip decides between them.

import { type Model, withSettings } from "@rescale/core/model";
import { concerning, type SourceVideo } from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import type { FitContext } from "../adapt/fine-tuning.ts";
import { METRICS } from "../report/metrics.ts";
import { labelWithScale } from "../text/labels.ts";
import { networkAt, plainModelAt, scalesToTry } from "./candidates.ts";
import { DEFAULT_EFFORT, EFFORT_TABLE } from "./effort.ts";
import type { Candidate } from "./encode.ts";
import type { Estimate } from "./estimate.ts";
import { isSettled, rank } from "./rank.ts";
import type { Outcome } from "./reason.ts";
import { metricOf, type PlanRequest, slopeOfLuma } from "./request.ts";
import { leadOver, type Scored } from "./score.ts";
import { Scorer } from "./scorer.ts";
import type { Terms } from "./targets.ts";
import { isNearer } from "./vmaf.ts";

/** In dB: how far a gain on patches may be from that on whole frames. */
const PATCH_ERROR = 0.05;

/** With the slope that the samples of its stream showed. */
type Finalist<File> = Scored<File> & { slope: number };

/** The best that meets the target. If nothing does, the nearest. */
export async function chooseBest<File extends MediaFile>(
  source: SourceVideo,
  request: PlanRequest,
  terms: Terms<File>,
  context: FitContext<File>,
): Promise<Outcome<File>> {
  const { audience, effort = DEFAULT_EFFORT } = request;
  const metric = metricOf(request);
  const scorer = new Scorer<File>(source, audience, metric, context);
  const ranking = await rank(source.clip, request, terms.aim, context);
  const missOf = ({ encoded }: Scored<File>): number => terms.missOf(encoded);

  function better(rival: Finalist<File>, holder: Finalist<File>): Finalist<File> {
    if (missOf(rival) !== missOf(holder)) return isNearer(missOf(rival), missOf(holder)) ? rival : holder;
    // A lead too small to print is not worth needing a restorer for.
    const leastLead = rival.isEstimate ? PATCH_ERROR : 10 ** -METRICS[metric].digits;
    const leads = leadOver(rival, holder, holder.slope) >= leastLead;
    return leads && terms.admits(rival, holder) ? rival : holder;
  }

  const encode = (candidate: Candidate<File>) =>
    terms.encode(candidate, concerning(labelWithScale(candidate.model.info), context));

  async function finish(estimate: Estimate): Promise<Finalist<File>> {
    const { model, settings, level, slope } = estimate;
    const written = estimate === ranking.own ? terms.baseline : undefined;
    const network = networkAt(model.info.scale, request);
    return { ...(await scorer.score(written ?? (await encode({ model, settings, level, network })))), slope };
  }

  const favourite = await finish(ranking.plain);
  let plain = favourite;
  let own = ranking.plain === ranking.own ? plain : undefined;
  if (!own && (terms.baseline || missOf(plain) < 0 || !isSettled(ranking, plain))) {
    own = await finish(ranking.own);
    plain = better(plain, own);
  }
  // The samples can underrate the bytes.
  for (const scale of scalesToTry(source.clip.video.format, request)) {
    if (scale > ranking.plain.model.info.scale && missOf(plain) > 0)
      plain = better(await finish({ ...ranking.plain, model: plainModelAt(scale) }), plain);
  }

  let winner = plain;
  async function tryNetwork({ encoded: stream, slope }: Finalist<File>, mayAdapt: boolean): Promise<void> {
    const network = networkAt(stream.model.info.scale, request);
    if (!network || terms.missOf(stream) > 0) return;
    const model: Model = mayAdapt ? network : withSettings(network, { adapt: false });
    const { encoding: settings, level } = stream;
    const encoded = await encode({ model, settings, level, stream, slope: slopeOfLuma(slope, metric) });
    if (encoded.adaptation?.choice !== "none") winner = better({ ...(await scorer.score(encoded)), slope }, winner);
  }
  // It rests on the same samples as the favourite.
  if (ranking.promising && plain === favourite) {
    const other = await finish(ranking.promising);
    winner = plain = better(other, plain);
    if (other !== plain) await tryNetwork(other, true);
  }
  await tryNetwork(plain, winner === plain || EFFORT_TABLE[effort].adaptations > 1);

  const played = await scorer.played(winner);
  return { winner, plain, own, played, ranking, slope: plain.slope, metric };
}
