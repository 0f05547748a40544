// The rung at which a viewer who restores can stop.

import type { MediaContext, SourceVideo } from "@rescale/core/pipeline";
import type { MediaFile } from "@rescale/core/video";
import { closeness } from "../plan/vmaf.ts";
import type { LadderRequest } from "./request.ts";
import { finishRung, type Rung } from "./rung.ts";
import { roundBitrate } from "./steps.ts";
import { encodeRung, type RungScores } from "./stream.ts";

/** No viewer sees that much less, and the top rung may miss its own target by as much. */
const VMAF_SLACK = 0.5;
/** A rung of its own must save this share of the top rung's bytes, with its weights counted. */
const LEAST_SAVING = 0.03;
/** So that an encode that misses its bitrate by a little still has the quality. */
const MARGIN = 1.01;
const TRIES = 2;

export interface RatedRung {
  bytes: number;
  weightBytes: number;
  played: RungScores;
  /** Absent if no network restores it. */
  restored?: RungScores;
}

function reaches({ psnrPlaneY, vmaf }: RungScores, wanted: RungScores): boolean {
  return psnrPlaneY >= wanted.psnrPlaneY && (vmaf ?? 0) >= (wanted.vmaf ?? 0) - VMAF_SLACK;
}

/** The smallest that restores to the quality at which the top one plays, from fewer bytes than that one's video. */
export function capAmong<Own extends RatedRung>([top, ...lower]: Own[]): Own | undefined {
  return lower
    .sort((a, b) => a.bytes + a.weightBytes - (b.bytes + b.weightBytes))
    .find(
      ({ bytes, weightBytes, restored }) =>
        bytes + weightBytes < top.bytes && restored && reaches(restored, top.played),
    );
}

/** The bitrate at which a stream like this one would restore to the `wanted` scores. */
function bitrateFor({ bitrate, restored }: Rung<unknown>, wanted: RungScores, slope: number): number {
  const byPsnr = 2 ** ((wanted.psnrPlaneY - restored.psnrPlaneY) / slope);
  const byVmaf = wanted.vmaf && restored.vmaf ? closeness(wanted.vmaf - VMAF_SLACK) / closeness(restored.vmaf) : 0;
  return roundBitrate(MARGIN * bitrate * Math.max(byPsnr, byVmaf));
}

/**
 * A network saves less than a ladder's step, so the next rung down seldom restores to the top one's quality. This makes
 * one that does, if that is worth a rung. It must stay above the bitrate `below`.
 */
export async function makeCapRung<File extends MediaFile>(
  source: SourceVideo,
  top: Rung<File>,
  below: number,
  request: LadderRequest,
  context: MediaContext<File>,
): Promise<Rung<File> | undefined> {
  const { slope, played, weights } = top;
  const weightBytes = (weights?.length ?? 0) * (3 / 4);
  let last = top;
  for (let tries = 0; tries < TRIES && slope && last.network !== "none"; tries++) {
    const bitrate = bitrateFor(last, played, slope);
    if (bitrate <= below || bitrate / top.bitrate + weightBytes / top.bytes > 1 - LEAST_SAVING) break;
    const stream = await encodeRung(source, { bitrate, scale: top.scale }, request, context);
    last = await finishRung(source, stream, request, context, weights);
    const saves = (last.bytes + weightBytes) / top.bytes <= 1 - LEAST_SAVING;
    if (saves && last.network !== "none" && reaches(last.restored, played)) return last;
  }
  return undefined;
}
