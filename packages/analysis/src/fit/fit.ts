import type { AudioChoice, EncoderSettings, LossyEncoding } from "@rescale/core/media";
import { FULL_SIZE, type Model, type ModelInfo } from "@rescale/core/model";
import { type Attempt, concerning, type MediaContext, SourceVideo, smallSize } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { Clip, MediaFile } from "@rescale/core/video";
import type { Adaptation } from "../adapt/adapter.ts";
import { describeAdaptation, labelWithScale } from "../text/labels.ts";
import { formatBytes, formatKbit } from "../text/units.ts";
import { type AudioPlan, planAudio } from "./audio.ts";
import { explainChoice, type Goal, rankMethods } from "./choose.ts";
import { type Budget, type Filled, fill } from "./fill.ts";
import { judge } from "./judge.ts";
import { type GoalMetric, yardstickOf } from "./yardstick.ts";

/** The share of the size that a file is to fill, and the least that is taken where the encoder's steps are too coarse. */
const FILL = { wanted: 0.95, least: 0.9 };
/** Samples can be off by this factor, so a method that misses by less still gets a try on the whole clip. */
const DOUBT = 2;
const MAX_METHODS = 3;
/** A smaller picture that leads the full size by fewer dB on the samples must also beat it on the whole clip. */
const SURE_GAIN = 0.5;

export interface FitRequest {
  /** Of the whole file, audio included. */
  size: number;
  goal: Goal;
  /** Luma's PSNR, unless it is given. */
  metric?: GoalMetric;
  settings: EncoderSettings;
  /** Without it, the scale is chosen, and for the goal `restored` one of the `networks` or none. */
  model?: Model;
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

function refusal({ name }: Clip, size: number, sizes: number[]): RescaleError {
  const below = Math.max(...sizes.filter((bytes) => bytes <= size));
  const above = Math.min(...sizes.filter((bytes) => bytes > size));
  let why = `the nearest sizes that the encoder gives are ${formatBytes(Math.max(0, below))} and ${formatBytes(above)}`;
  if (below < 0) why = `at the encoder's coarsest it still takes ${formatBytes(above)}`;
  if (above === Number.POSITIVE_INFINITY)
    why = `even at the encoder's finest it takes only ${formatBytes(below)}, so ask for that or less`;
  return new RescaleError("unreachable-size", `${name} cannot be made ${formatBytes(size)}: ${why}`);
}

function describeAudio({ audio, hasAudio }: AudioPlan): string {
  if (!hasAudio) return "";
  if (typeof audio === "number") return `, and the audio is AAC at ${formatKbit(audio / 1000)} kbit/s`;
  return audio === "copy" ? ", and the audio is kept" : ", and the audio is dropped";
}

/** Writes the file that looks best for the goal among those that fill a size, or refuses. */
export async function fitToSize<File extends MediaFile>(
  clip: Clip,
  request: FitRequest,
  given: MediaContext<File>,
): Promise<Fit<File>> {
  const { size, settings } = request;
  const plan = await planAudio(clip, size, concerning("a blank picture, to measure the audio", given));
  const { audio, overhead } = plan;
  if (overhead >= size) {
    throw new RescaleError(
      "unreachable-size",
      `${clip.name} cannot be made ${formatBytes(size)}: audio and container alone take ${formatBytes(overhead)}`,
    );
  }
  const context = { ...given, audio };
  const choice = { ...request, budget: size - overhead };
  // Where audio fills most of the size, the video must still use its own share.
  const least = Math.max(FILL.wanted * size, overhead + FILL.least * choice.budget);
  const budget: Budget = { least, most: size, overhead, settings, mode: "bitrate" };
  await using source = new SourceVideo(clip);

  const sizes: number[] = [];
  async function fitting(model: Model, level?: number): Promise<Filled<File> | undefined> {
    const filled = await fill(source, { model, level }, budget, concerning(labelWithScale(model.info), context));
    sizes.push(...filled.sizes);
    return filled.bytes <= size && filled.bytes >= FILL.least * size ? filled : undefined;
  }

  function explained({ file, bytes, model: { info }, encoding, adaptation }: Filled<File>, why: string): Fit<File> {
    const { width, height } = smallSize(clip.video.format, info);
    const reason = [
      why,
      adaptation && describeAdaptation(adaptation),
      `The picture is ${width}×${height}${describeAudio(plan)}.`,
    ];
    return { file, bytes, model: info, encoding, audio, adaptation, reason: reason.filter(Boolean).join(" ") };
  }

  const asked = request.model && (await fitting(request.model));
  if (asked) return explained(asked, `${labelWithScale(asked.model.info)} is the method that was asked for.`);
  const ranked = request.model ? [] : await rankMethods(clip, choice, context);
  const yardstick = yardstickOf(request.metric);
  const playedScore = (filled: Filled<File>): Promise<number> => judge(source, filled, yardstick, context, "bicubic");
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
  throw refusal(clip, size, sizes);
}
