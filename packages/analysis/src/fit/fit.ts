import type { AudioChoice, EncoderSettings, LossyEncoding } from "@rescale/core/media";
import { FULL_SIZE, type Model, type ModelInfo } from "@rescale/core/model";
import { type Attempt, concerning, type MediaContext, SourceVideo, smallSize } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { Clip, MediaFile } from "@rescale/core/video";
import type { Adaptation } from "../adapt/fine-tuning.ts";
import { describeAdaptation, labelWithScale } from "../text/labels.ts";
import { formatBytes } from "../text/units.ts";
import { describeAudio, planAudio } from "./audio.ts";
import { explainChoice, type Goal, rankMethods } from "./choose.ts";
import { type OwnBytes, ownBytesOf } from "./copy.ts";
import { type Budget, type Filled, fill } from "./fill.ts";
import { judge } from "./judge.ts";
import { type GoalMetric, yardstickOf } from "./yardstick.ts";

/** The share that a file is to fill of the size, and its video of what the audio leaves. */
const FILL = { file: 0.95, video: 0.9 };
/** Samples can be off by this factor, so a method that misses by less still gets a try on the whole clip. */
const DOUBT = 2;
const MAX_METHODS = 3;
/** A smaller picture that leads the full size by fewer dB on the samples must also beat it on the whole clip. */
const SURE_GAIN = 0.5;

export interface FitRequest {
  /** The limit for the whole file, audio included. */
  size: number;
  goal: Goal;
  /** Luma's PSNR, unless it is given. */
  metric?: GoalMetric;
  settings: EncoderSettings;
  /** Without it, the scale is chosen, and for the goal `restored` one of the `networks` or none. */
  model?: Model;
  /** Keeps that choice to one scale. */
  scale?: number;
  networks: Model[];
}

export interface Fit<File> extends Attempt<File> {
  model: ModelInfo;
  encoding: LossyEncoding;
  audio: AudioChoice;
  adaptation?: Adaptation;
  /** What was chosen and why, in a few sentences. */
  reason: string;
}

function refusal({ name }: Clip, size: number, why: string): RescaleError {
  return new RescaleError("unreachable-size", `${name} cannot be made ${formatBytes(size)}: ${why}`);
}

/** More bytes than the source has would only inflate it. But a larger container must not starve the picture. */
function bytesToFill(size: number, overhead: number, own: OwnBytes | undefined): number {
  return own ? Math.min(size, Math.max(own.all, overhead + own.video / 2)) : size;
}

/** Encodes the file that looks best for the goal within a size, or refuses. */
export async function fitToSize<File extends MediaFile>(
  clip: Clip,
  request: FitRequest,
  given: MediaContext<File>,
): Promise<Fit<File>> {
  const { size, settings } = request;
  const own = await ownBytesOf(clip, given);
  const measuring = concerning("a blank picture, to measure the audio", given);
  const { audio, overhead } = await planAudio(clip, size, own?.all ?? size, measuring);
  if (overhead >= size) throw refusal(clip, size, `audio and container alone take ${formatBytes(overhead)}`);
  const context = { ...given, audio };
  const most = bytesToFill(size, overhead, own);
  const choice = { ...request, budget: most - overhead };
  const least = Math.max(FILL.file * most, overhead + FILL.video * choice.budget);
  const budget: Budget = { least, most, overhead, settings, mode: "bitrate" };
  await using source = new SourceVideo(clip);

  let smallest = Number.POSITIVE_INFINITY;
  async function fitting(model: Model, level?: number): Promise<Filled<File> | undefined> {
    const filled = await fill(source, { model, level }, budget, concerning(labelWithScale(model.info), context));
    smallest = Math.min(smallest, filled.bytes);
    return filled.bytes <= size ? filled : undefined;
  }

  async function explained(
    { file, bytes, model, encoding, adaptation }: Filled<File>,
    why: string,
  ): Promise<Fit<File>> {
    const { width, height } = smallSize(clip.video.format, model.info);
    const sound = await describeAudio(clip, file, context);
    const reason = [
      most < size && `The source itself takes less than ${formatBytes(size)}, so its own size is the limit.`,
      why,
      adaptation && describeAdaptation(adaptation),
      `The picture is ${width}×${height}${sound ? `, and ${sound}` : ""}.`,
    ];
    return { file, bytes, model: model.info, encoding, audio, adaptation, reason: reason.filter(Boolean).join(" ") };
  }

  const asked = request.model && (await fitting(request.model));
  if (asked) return explained(asked, `${labelWithScale(asked.model.info)} is the method that was asked for.`);
  const ranked = request.model ? [] : await rankMethods(clip, choice, context);
  const yardstick = yardstickOf(request.metric);
  const playedScore = (filled: Filled<File>): Promise<number> =>
    judge(source, filled, "any-player", yardstick, context);
  const isNear = ({ bytes }: { bytes: number }): boolean =>
    Math.max(bytes / choice.budget, choice.budget / bytes) < DOUBT;
  for (const estimate of ranked.filter((one, rank) => rank === 0 || isNear(one)).slice(0, MAX_METHODS)) {
    const fit = await fitting(estimate.model, estimate.level);
    if (!fit) continue;
    const full = ranked.find(({ model, bytes }) => model === FULL_SIZE && bytes <= choice.budget);
    const isClose = full && full !== estimate && estimate.played - full.played < SURE_GAIN * yardstick.perDb;
    const plain = request.goal === "any-player" && isClose ? await fitting(FULL_SIZE, full.level) : undefined;
    const lead = plain ? (await playedScore(plain)) - (await playedScore(fit)) : 0;
    if (!plain || lead <= 0) return explained(fit, explainChoice(estimate, ranked, choice));
    const loser = `${labelWithScale(fit.model.info)}, which the samples favoured`;
    return explained(
      plain,
      `Full size looks best in any player at this size: on the whole clip it is ${lead.toFixed(2)} ${yardstick.unit} above ${loser}.`,
    );
  }
  throw refusal(clip, size, `at the encoder's coarsest it still takes ${formatBytes(smallest)}`);
}
