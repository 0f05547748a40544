// Which scale and which network look best in a given number of bytes.

import { atRate, codedFormat, type EncoderSettings, lossyEncoderOf } from "@rescale/core/media";
import {
  type Catalogue,
  FULL_SIZE,
  filterModel,
  hasWeights,
  isUpscaler,
  type Model,
  withSettings,
} from "@rescale/core/model";
import { concerning, type MediaContext, smallSize, usualLevel } from "@rescale/core/pipeline";
import { type Clip, type FrameFormat, frameCount, sameSize, scaleSize } from "@rescale/core/video";
import { labelWithScale, listInWords } from "../text/labels.ts";
import { type Estimate, estimateNetwork, estimatePlain, type Target } from "./estimate.ts";
import { sampleOf } from "./sample.ts";
import { type GoalMetric, yardstickOf } from "./yardstick.ts";

export const GOALS = ["any-player", "restored"] as const;
export type Goal = (typeof GOALS)[number];

const SCALES = [1, 1.25, 1.5, 2, 3, 4];
/** The search starts at full size, at ×1.5 below the first of these, and at ×2 below the second. In bits a pixel. */
const STARTS = [0.02, 0.004];
/** Within this many dB for each halving, the larger picture wins. */
const DOUBT = 0.05;
/**
 * What a plainly shrunk picture must gain on the samples to be tried before the full size, in dB. It is twice the standard
 * deviation of their error on 14 training clips.
 */
const LEAST_GAIN = 0.2;
/** No shipped network gains more than this, in dB, so a scale that is further behind gets none. */
const NETWORK_REACH = 1;
/** A smaller picture saves bytes as this power of its scale. */
const BYTES_BY_SCALE = 1.3;

export interface ChoiceRequest {
  goal: Goal;
  metric?: GoalMetric;
  settings: EncoderSettings;
  /** The bytes for the video. */
  budget: number;
  /** Those that may be tried for the goal `restored`. */
  networks: Model[];
  /** Without it, the scale is chosen too. */
  scale?: number;
}

/** Models made for lossless storage lose to plain scaling through a codec. Nobody expects to lose half the frame rate. */
function isWorthTrying({ info }: Model): boolean {
  return (
    hasWeights(info) &&
    !isUpscaler(info) &&
    !info.superseded &&
    info.trainedFor !== "lossless" &&
    info.temporalFactor === 1
  );
}

export function networksToTry(catalogue: Catalogue): Model[] {
  return catalogue
    .list()
    .filter(isWorthTrying)
    .map((model) => withSettings(model, { adapt: true }));
}

/** The method without a network at a scale. */
export function plainModelAt(scale = 1): Model {
  return scale === 1 ? FULL_SIZE : filterModel("lanczos", scale);
}

/** The network at each of `scales` that it can take. One with a scale of its own stays as it is. */
export function networkAt(network: Model, scales: number[]): Model[] {
  const { atScale, info } = network;
  return atScale ? scales.filter((scale) => scale <= (info.maxScale ?? scale)).map(atScale) : [network];
}

/** A player stretches the whole frame, so none of these scales may pad it. */
function scalesFor(format: FrameFormat, settings: EncoderSettings): number[] {
  function fits(scale: number): boolean {
    const small = smallSize(format, { scale });
    const isWhole = !Number.isInteger(scale) || sameSize(scaleSize(small, scale), format);
    return scale === 1 || (isWhole && sameSize(codedFormat(small, format, atRate(settings, "bitrate", 1)), small));
  }
  return SCALES.flatMap((scale) => [scale, scale - 0.001].find(fits) ?? []);
}

const scoreOf = (estimate: Estimate, goal: Goal): number => (goal === "restored" ? estimate.restored : estimate.played);

/** The best first. Those that cannot get down to the budget come last. */
export async function rankMethods(clip: Clip, request: ChoiceRequest, context: MediaContext): Promise<Estimate[]> {
  const { goal, settings, budget, networks } = request;
  const { format, timing } = clip.video;
  const sample = await sampleOf(clip, `yuv${settings.chroma}p`, context);
  const yardstick = yardstickOf(request.metric);
  // Presets differ little in which scale they favour.
  const target: Target = {
    sample,
    frames: frameCount(timing),
    budget,
    yardstick,
    settings: { ...settings, preset: "veryfast" },
  };
  const sampling = (model: Model): MediaContext => ({
    ...concerning(`samples of ${labelWithScale(model.info)}`, context),
    onNote: undefined,
  });
  const merit = (one: Estimate): number =>
    one.bytes > budget
      ? -one.bytes / budget
      : scoreOf(one, goal) / yardstick.perDb - DOUBT * Math.log2(one.model.info.scale);

  const scales = request.scale ? [request.scale] : scalesFor(format, settings);
  const bitsPerPixel = (8 * budget) / (format.width * format.height * target.frames);
  const plain = new Map<number, Estimate>();
  let last = { scale: 1, level: usualLevel(settings, bitsPerPixel) };
  async function plainAt(scale: number): Promise<Estimate> {
    const model = plainModelAt(scale);
    const level =
      last.level - lossyEncoderOf(settings).levelsPerHalving * BYTES_BY_SCALE * Math.log2(scale / last.scale);
    const estimate = plain.get(scale) ?? (await estimatePlain(target, model, level, sampling(model)));
    plain.set(scale, estimate);
    last = { scale, level: estimate.level };
    return estimate;
  }

  // Quality rises to one peak over the scales, so it is enough to climb.
  let peak = Math.min(scales.length - 1, bitsPerPixel >= STARTS[0] ? 0 : bitsPerPixel >= STARTS[1] ? 2 : 3);
  for (const step of [-1, 1]) {
    while (
      merit(await plainAt(scales[peak])) <
      (scales[peak + step] ? merit(await plainAt(scales[peak + step])) : Number.NEGATIVE_INFINITY)
    )
      peak += step;
  }

  const best = await plainAt(scales[peak]);
  // A peak this near may be too low to be worth leaving the full size for.
  if (goal === "any-player" && peak === 2 && merit(best) - merit(await plainAt(scales[1])) < LEAST_GAIN)
    await plainAt(1);
  const withNetworks: Estimate[] = [];
  for (const network of goal === "restored" ? networks : []) {
    // A network gains more where there is more to restore, which can move the peak up by one scale.
    for (const model of networkAt(network, scales.slice(peak, peak + 2))) {
      if (!scales.includes(model.info.scale)) continue;
      const base = await plainAt(model.info.scale);
      if (merit(base) > merit(best) - NETWORK_REACH * (network.atScale ? 2 : 1))
        withNetworks.push(await estimateNetwork(target, model, base, sampling(model)));
    }
  }
  // Not in the climb, which would then stop short of a peak that is further on.
  const bonus = ({ model, bytes }: Estimate): number =>
    goal === "any-player" && model === FULL_SIZE && bytes <= budget ? LEAST_GAIN : 0;
  return [...plain.values(), ...withNetworks].sort((a, b) => merit(b) + bonus(b) - merit(a) - bonus(a));
}

/** Why `winner`, in a few sentences. */
export function explainChoice(winner: Estimate, ranked: Estimate[], { goal, metric, budget }: ChoiceRequest): string {
  const yardstick = yardstickOf(metric);
  const name = ({ model }: Estimate): string => labelWithScale(model.info);
  const beaten = ranked.slice(ranked.indexOf(winner) + 1).filter(({ bytes }) => bytes <= budget);
  const unfit = ranked.filter((other) => other !== winner && !beaten.includes(other));
  const scores = listInWords(beaten.map((other) => `${scoreOf(other, goal).toFixed(2)} for ${name(other)}`));
  const best = goal === "restored" ? "restores best" : "looks best in any player";
  const wasClose = beaten.some((other) => scoreOf(other, goal) > scoreOf(winner, goal));
  return [
    `${name(winner)} ${best} at this size: ${scoreOf(winner, goal).toFixed(2)} ${yardstick.unit} of ${yardstick.name} on samples${scores && `, against ${scores}`}.`,
    wasClose && "Where the samples are this close, the larger picture is taken.",
    goal === "restored" && `An ordinary player shows ${winner.played.toFixed(2)} ${yardstick.unit}.`,
    unfit.length > 0 && `${listInWords(unfit.map(name))} could not be brought to this size.`,
  ]
    .filter(Boolean)
    .join(" ");
}
