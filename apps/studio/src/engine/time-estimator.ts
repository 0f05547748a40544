import { baselinesFor } from "@rescale/analysis/baselines";
import { encoderOf, isLossy } from "@rescale/core/media";
import { type Half, type HalfInfo, hasWeights, type Model } from "@rescale/core/model";
import type { Method } from "@rescale/core/pipeline";
import { frameCount, roundUp, type VideoInfo } from "@rescale/core/video";
import type { BrowserBackend } from "@rescale/library/browser/backend-names";

/** First guesses, from two cores without a GPU. They hold until this device has been timed. */
const GUESS = {
  secondsToStart: 1,
  secondsToAdapt: 50,
  passesForBitrate: 2.5,
  secondsPerSourcePixel: 0.15e-6,
  secondsPerInterpolatedPixel: 2e-6,
  macsPerSecond: { wasm: 15e9, "ort-webgpu": 50e9, webgpu: 200e9 } satisfies Record<BrowserBackend, number>,
};

/** The encodes that it takes to meet another method's bytes. */
export const ENCODES_TO_MATCH = 3;

/** The seconds that were guessed for some work, and those that it took. */
class Tally {
  #guessed = 0;
  #taken = 0;

  add(guessed: number, taken: number): void {
    this.#guessed += guessed;
    this.#taken += taken;
  }

  correct(guess: number): number {
    return this.#guessed ? (guess * this.#taken) / this.#guessed : guess;
  }
}

/** Estimates how long a round trip takes. A network's speed is learned apart from that of the codec and the scores. */
export class TimeEstimator {
  readonly #plain = new Tally();
  /** By backend. */
  readonly #networks = new Map<string, Tally>();

  seconds(method: Method, video: VideoInfo, backend: string, encodes = 1): number {
    return encodes * this.toEncode(method, video, backend) + this.toScore(method, video, backend);
  }

  withBaselines(method: Method, video: VideoInfo, backend: string): number {
    const { encoding } = method;
    const encodes = isLossy(encoding) ? ENCODES_TO_MATCH : 1;
    return baselinesFor(method, encoding).reduce(
      (sum, baseline) => sum + this.seconds({ ...baseline, encoding }, video, backend, encodes),
      this.seconds(method, video, backend),
    );
  }

  toEncode(method: Method, video: VideoInfo, backend: string): number {
    const adapting = method.info.settings.adapt ? GUESS.secondsToAdapt : 0;
    return (
      this.#plain.correct(guessEncoding(method, video)) + this.#network(method.info.shrinker, video, backend) + adapting
    );
  }

  toScore(method: Method, video: VideoInfo, backend: string): number {
    return this.#plain.correct(guessScoring(method, video)) + this.#network(method.info.restorer, video, backend);
  }

  /** Only a round trip without a network tells the speed of the rest. */
  learn(method: Method, video: VideoInfo, seconds: number): void {
    if (!hasWeights(method.info)) this.timed(guessEncoding(method, video) + guessScoring(method, video), seconds);
  }

  /** For any work without a network. */
  timed(guess: number, seconds: number): void {
    this.#plain.add(guess, seconds);
  }

  /** The same model, with each run of its networks timed. */
  watch(model: Model, now = () => performance.now()): Model {
    const { info, shrinker, restorer } = model;
    return {
      ...model,
      shrinker: this.#timed(shrinker, info.scale ** 2, info.temporalFactor, now),
      restorer: this.#timed(restorer, 1, 1, now),
    };
  }

  /** `pixels` and `frames` are the source's for each one of the half's result. */
  #timed<H extends Half>(half: H, pixels: number, frames: number, now: () => number): H {
    const { network, group, macsPerPixel } = half.info;
    if (!network) return half;
    const run: Half["run"] = async (input, wanted, conditions, device) => {
      // After a seek it restores a whole window, and planes may have been made before. Neither shows its usual speed.
      const { window } = conditions;
      const isUsual = !wanted.format && (!network.refines || window?.recent?.lacks(window.frames) === 1);
      const started = now();
      const output = await half.run(input, wanted, conditions, device);
      const macs = macsPerPixel * pixels * wanted.width * wanted.height * roundUp(frames * wanted.count, group);
      const { name } = device.backend;
      if (isUsual) this.#tallyOf(name).add(guessNetwork(macs, name), (now() - started) / 1000);
      return output;
    };
    return { ...half, run };
  }

  #network({ network, macsPerPixel }: HalfInfo, video: VideoInfo, backend: string): number {
    return this.#tallyOf(backend).correct(guessNetwork(network ? pixelsOf(video) * macsPerPixel : 0, backend));
  }

  #tallyOf(backend: string): Tally {
    const tally = this.#networks.get(backend) ?? new Tally();
    this.#networks.set(backend, tally);
    return tally;
  }
}

const guessNetwork = (macs: number, backend: string): number =>
  macs / (GUESS.macsPerSecond[backend as BrowserBackend] ?? GUESS.macsPerSecond.wasm);

const pixelsOf = ({ format, timing }: VideoInfo): number => format.width * format.height * frameCount(timing);

export function guessEncoding({ info, encoding }: Method, video: VideoInfo): number {
  const passes = encoding.rate.mode === "bitrate" ? GUESS.passesForBitrate : 1;
  const coded = pixelsOf(video) / info.scale ** 2 / info.temporalFactor;
  return passes * (GUESS.secondsToStart + coded * encoderOf(encoding).secondsPerPixel);
}

export function guessScoring({ info }: Method, video: VideoInfo): number {
  return (
    pixelsOf(video) *
    (GUESS.secondsPerSourcePixel + (info.restorer.takes.interpolation ? GUESS.secondsPerInterpolatedPixel : 0))
  );
}
