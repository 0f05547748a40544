// A rung's video stream: the planner's best plain encode at its bitrate, and what that scores in any player.

import { keyFramesOf, type LossyEncoding } from "@rescale/core/media";
import { concerning, type MediaContext, type Progress, SmallVideo, type SourceVideo } from "@rescale/core/pipeline";
import { optionError, RescaleError } from "@rescale/core/support";
import { type MediaFile, numbersIn, type Size, type Span } from "@rescale/core/video";
import type { PlaneScore } from "../measure/plane-comparison.ts";
import { type FrameView, scoreView, viewFor } from "../measure/viewing.ts";
import { plainModelAt } from "../plan/candidates.ts";
import { plan } from "../plan/plan.ts";
import { closeness, isNearer, missOfVmaf } from "../plan/vmaf.ts";
import { formatScore, meanScore, sum } from "../report/metrics.ts";
import { formatKbit } from "../text/units.ts";
import { type LadderRequest, nameOfStep, type Step } from "./request.ts";
import { type Outline, roundBitrate } from "./steps.ts";

/** A rung's cap, over its average. The buffer lets a segment pass it, mostly within the 2 that Apple allows. */
const PEAK_RATIO = 1.5;
const MOST_TRIES = 4;
/** A first try that is further above its VMAF is worth a second, for the bytes that it saves. */
const NEAR = 0.75;
/** The bitrate goes with this power of `closeness`, until two tries show the clip's own. */
const GROWTH = { usual: 1, least: 0.5, most: 3 };

export interface RungScores {
  psnrPlaneY: number;
  /** Null for frames that are too small. */
  vmaf: number | null;
}

export interface RungStream<File> extends Required<Step>, Size {
  file: File;
  encoding: LossyEncoding;
  bytes: number;
  /** What its PSNR gains when the bytes double, if the samples showed that. */
  slope?: number;
  /** Of every frame. */
  played: RungScores;
}

/** Each run of frames is scored on its own, since a comparison holds a frame until its neighbours have come. */
export async function scoresOf(
  source: SourceVideo,
  view: FrameView,
  runs: Span[],
  context: MediaContext,
): Promise<RungScores> {
  const total = sum(runs.map(({ count }) => count));
  let scores: PlaneScore[] = [];
  for (const run of runs) {
    const onProgress = (own: Progress): void => context.onProgress({ ...own, done: scores.length + own.done, total });
    const frames = numbersIn(run).map((start) => ({ start, count: 1 }));
    scores = scores.concat(await scoreView(source, view, frames, true, { ...context, onProgress }));
  }
  const { psnrPlaneY = 0, vmaf = null } = meanScore(scores);
  return { psnrPlaneY, vmaf };
}

export async function encodeRung<File extends MediaFile>(
  source: SourceVideo,
  step: Step,
  { settings, effort }: LadderRequest,
  given: MediaContext<File>,
): Promise<RungStream<File>> {
  const { bitrate } = step;
  const context = concerning(`rung ${nameOfStep(step)}`, given);
  const maxrate = Math.min(Math.round(PEAK_RATIO * bitrate), settings.maxrate ?? Number.POSITIVE_INFINITY);
  const { file, method, slope } = await plan(
    source,
    {
      target: { mode: "bitrate", value: bitrate },
      audience: "any-player",
      settings: { ...settings, maxrate },
      searchesLevel: true,
      triesFinerScales: true,
      scale: step.scale,
      effort,
    },
    context,
  );
  if (!method) throw new RescaleError("internal", "a rung was copied, and not encoded");
  const packets = await context.media.packets(file);
  if (keyFramesOf(packets).join() !== source.clip.video.keyFrames?.join())
    throw optionError(
      (option) => `the encoder moved a key frame, which all rungs must share: check ${option("encoderParams")}`,
    );
  const { scale } = method.model;
  await using video = new SmallVideo(await context.media.open(file, "a rung"), plainModelAt(scale));
  const played = await scoresOf(source, viewFor("any-player", video), [{ start: 0, count: packets.length }], context);
  const { width, height } = video.clip.video.format;
  const bytes = sum(packets.map((packet) => packet.bytes));
  return { bitrate, scale, width, height, file, encoding: method.encoding, bytes, slope, played };
}

function nextBitrate(tries: RungStream<unknown>[], vmaf: number): number {
  const [last, before] = tries.toReversed().map(({ bitrate, played }) => [bitrate, closeness(played.vmaf ?? 0)]);
  const own = before && Math.log(last[0] / before[0]) / Math.log(last[1] / before[1]);
  const growth = own > 0 ? Math.min(Math.max(own, GROWTH.least), GROWTH.most) : GROWTH.usual;
  return last[0] * (closeness(vmaf) / last[1]) ** growth;
}

/** The samples only guess at the bitrate for a VMAF, so the whole clip is encoded until it has that. */
export async function encodeTopRung<File extends MediaFile>(
  source: SourceVideo,
  outline: Outline,
  request: LadderRequest,
  context: MediaContext<File>,
): Promise<RungStream<File>> {
  const { targetVmaf, scales } = request;
  const missOf = ({ played }: RungStream<File>): number => missOfVmaf(played.vmaf ?? 0, targetVmaf);
  const tries: RungStream<File>[] = [];
  let { bitrate: wanted } = outline;
  while (tries.length < MOST_TRIES) {
    const bitrate = Math.min(roundBitrate(wanted), 1000 * Math.floor(outline.ceiling / 1000));
    if (tries.some((own) => own.bitrate === bitrate)) break;
    const stream = await encodeRung(source, { bitrate, scale: scales?.[0] }, request, context);
    tries.push(stream);
    const isNear = (stream.played.vmaf ?? 0) <= targetVmaf + NEAR;
    if (tries.some((own) => missOf(own) === 0) && (isNear || tries.length > 1)) break;
    wanted = nextBitrate(tries, targetVmaf);
  }
  tries.sort((a, b) => a.bytes - b.bytes);
  return tries.reduce((best, own) => (isNearer(missOf(own), missOf(best)) ? own : best));
}

/** Undefined if the top rung has its VMAF. */
export function describeMissedVmaf({ played, bitrate }: RungStream<unknown>, target: number): string | undefined {
  if (missOfVmaf(played.vmaf ?? 0, target) === 0) return undefined;
  const reached = `${formatScore(played.vmaf, "vmaf")}, at ${formatKbit(bitrate / 1000)} kbit/s`;
  return `The top rung comes no nearer to VMAF ${target} than ${reached}`;
}
