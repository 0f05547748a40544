// Gives a ladder that somebody else made a sidecar.

import { type AdaptRequest, adaptEncode } from "@rescale/analysis/adapt-encode";
import { capAmong } from "@rescale/analysis/ladder";
import type { Catalogue } from "@rescale/core/model";
import { concerning, type DetachedTag, detachTag, type MediaContext } from "@rescale/core/pipeline";
import { hasCode, messageOf } from "@rescale/core/support";
import type { Clip } from "@rescale/core/video";
import type { StoredLadder, StoredRung } from "./platform.ts";
import type { AdaptedRung } from "./results.ts";

interface Adapted extends DetachedTag {
  shown: AdaptedRung;
  bytes: number;
}

async function adaptRung(
  source: Clip,
  { name, playlist }: StoredRung,
  encode: Clip,
  request: AdaptRequest,
  catalogue: Catalogue,
  context: MediaContext,
): Promise<Adapted> {
  const { file, model, adaptation, ...figures } = await adaptEncode(source, encode, request, context);
  const { comment = "" } = await context.media.open(file, encode.name);
  const tag = await detachTag(comment, { ...encode.video.format, playlist }, catalogue);
  const { bytes } = await context.media.fingerprint(file);
  const shown = { name, ...figures, adaptation: { ...adaptation, bytes: tag.weightBytes } };
  return { ...tag, shown, bytes };
}

/** A rung that no network can learn, such as one at half the frame rate, is left as it is. */
export async function adaptLadder(
  source: Clip,
  ladder: StoredLadder,
  request: AdaptRequest,
  catalogue: Catalogue,
  context: MediaContext,
): Promise<{ tags: DetachedTag[]; rungs: AdaptedRung[]; cap?: string }> {
  // A damaged rung shows before the long work.
  const encodes: Clip[] = [];
  for (const rung of ladder.rungs) encodes.push(await rung.open({}));
  const adapted: Adapted[] = [];
  const refusals: unknown[] = [];
  for (const [place, rung] of ladder.rungs.entries()) {
    const own = { ...concerning(`rung ${rung.name}`, context), onNote: undefined };
    try {
      adapted.push(await adaptRung(source, rung, encodes[place], request, catalogue, own));
    } catch (error) {
      if (!hasCode(error, "invalid-input")) throw error;
      refusals.push(error);
    }
  }
  if (adapted.length === 0) throw refusals[0];
  for (const refusal of refusals) context.onNote?.(`A rung gets no weights, since ${messageOf(refusal)}`);

  const rated = adapted.map(({ bytes, weightBytes, rung, shown: { scores, adaptation } }) => ({
    bytes,
    weightBytes,
    playlist: rung.playlist,
    played: { psnrPlaneY: scores.played, vmaf: null },
    restored: adaptation.choice === "none" ? undefined : { psnrPlaneY: scores.restored, vmaf: null },
  }));
  // Without the top rung's score, nothing is known to reach it.
  const cap = adapted[0].rung.playlist === ladder.rungs[0].playlist ? capAmong(rated)?.playlist : undefined;
  return { tags: adapted, rungs: adapted.map(({ shown }) => shown), cap };
}
