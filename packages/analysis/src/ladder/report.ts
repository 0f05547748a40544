// What a ladder's rungs score with and without the network, and the bytes that it saves.

import { type EncodingFields, fieldsOf } from "@rescale/core/media";
import { type Clip, durationSeconds, frameCount, type Size } from "@rescale/core/video";
import { bjontegaard, type RatePoint } from "@rescale/metrics";
import type { Carried } from "../adapt/carried.ts";
import { leadOver } from "../plan/score.ts";
import { hullOf } from "../report/hull.ts";
import { describeSaving, formatSaving, percentSaved, type Saving } from "../report/saving.ts";
import { capAmong } from "./cap.ts";
import type { LadderRequest } from "./request.ts";
import type { Rung } from "./rung.ts";
import type { RungScores } from "./stream.ts";

/** What packaging adds to a rung. The bandwidths are measured on its segments, with the audio, in bits a second. */
export interface Packaged {
  name: string;
  playlist: string;
  codecs: string;
  bandwidth: number;
  averageBandwidth: number;
  weightBytes: number;
}

export interface RungReport extends Packaged, Size {
  codec: EncodingFields;
  /** Of the video's packets, without the weights. */
  bytes: number;
  kbitPerSecond: number;
  network: Carried["choice"];
  /** In any player, on every frame. */
  played: RungScores;
  /** Enlarged by Lanczos, and restored. Each is `played`, and what that way gains on `framesRestored` of the frames. */
  lanczos: RungScores;
  restored: RungScores;
  framesRestored: number;
}

export interface LadderReport {
  format: 1;
  clip: Size & { name: string; frames: number; seconds: number };
  /** Hull against hull. Null if the rungs do not show it. */
  saving: Saving | null;
  /** The name of the rung at which a viewer who restores stops. Null if that is the top one. */
  cap: string | null;
  /** The same in sentences. */
  verdict: string[];
  /** From the top down. */
  rungs: RungReport[];
}

/** The plain side gets the better of a player's scaling and Lanczos, so that no filter's gain is credited to the network. */
function percentOf(rungs: (Rung<unknown> & Packaged)[]): number | null {
  const plain = rungs.map(({ bytes, played, lanczos }) => ({
    bytes,
    psnrPlaneY: Math.max(played.psnrPlaneY, lanczos.psnrPlaneY),
  }));
  const restored = rungs.map(({ bytes, weightBytes, network, restored: { psnrPlaneY } }, place) =>
    network === "none" ? plain[place] : { bytes: bytes + weightBytes, psnrPlaneY },
  );
  const [anchor, test] = [plain, restored].map((points): RatePoint[] =>
    hullOf(points, "psnrPlaneY").map(({ bytes, psnrPlaneY }) => ({ bytes, quality: psnrPlaneY })),
  );
  const { rate } = bjontegaard(anchor, test);
  if (rate !== null) return 0 - rate;
  // One rung is no curve, but its samples showed the slope there.
  const [{ slope }] = rungs;
  if (rungs.length > 1 || !slope) return null;
  const [own, other] = [test, anchor].map(([{ bytes, quality }]) => ({ bytes, score: quality }));
  return percentSaved(leadOver(own, other, slope), slope);
}

export function buildLadderReport(
  { name, video: { format, timing } }: Clip,
  rungs: (Rung<unknown> & Packaged)[],
  { scales }: Pick<LadderRequest, "scales">,
): LadderReport {
  const seconds = durationSeconds(timing);
  const percent = percentOf(rungs);
  const against = scales ? "the same rungs without the network" : "the best plain ladder";
  const saving: Saving | null = percent === null ? null : { percent, against, metric: "psnrPlaneY" };
  const [top] = rungs;
  const cap = capAmong(
    rungs.map((rung) => ({
      ...rung,
      restored: rung.network === "none" ? undefined : rung.restored,
    })),
  );

  const verdict: string[] = [];
  if (rungs.every(({ network }) => network === "none"))
    verdict.push("No network restores any rung, so this is an ordinary ladder.");
  else if (saving) verdict.push(`Restored, the ladder takes ${describeSaving(saving)}`);
  else verdict.push("No saving can be given, since the rungs do not form two curves that overlap.");
  if (cap) {
    const fewer = formatSaving(100 * (1 - (cap.bytes + cap.weightBytes) / top.bytes));
    verdict.push(`A viewer who restores stops at ${cap.name}, with the top rung's quality from ${fewer}.`);
  }
  return {
    format: 1,
    clip: { name, width: format.width, height: format.height, frames: frameCount(timing), seconds },
    saving,
    cap: cap?.name ?? null,
    verdict,
    rungs: rungs.map(({ file, tag, weights, bitrate, scale, slope, encoding, ...shown }) => ({
      ...shown,
      codec: fieldsOf(encoding),
      kbitPerSecond: (8 * shown.bytes) / seconds / 1000,
    })),
  };
}
