import { baselinesFor } from "@rescale/analysis/baselines";
import { isLossy } from "@rescale/core/media";
import { hasWeights, type Model } from "@rescale/core/model";
import type { Method } from "@rescale/core/pipeline";
import { frameCount, type VideoInfo } from "@rescale/core/video";
import type { BrowserBackend } from "@rescale/library/browser/backend-names";

/** First guesses, from two cores without a GPU. They hold until this device has been timed. */
const GUESS = {
  secondsToStart: 1,
  secondsToAdapt: 50,
  passesForBitrate: 2.5,
  secondsPerSourcePixel: 0.15e-6,
  secondsPerInterpolatedPixel: 2e-6,
  secondsPerCodedPixel: { lossless: 0.2e-6, hevc: 0.5e-6, h264: 0.15e-6, av1: 0.1e-6 },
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

  withBaselines({ model, encoding }: Method, video: VideoInfo, backend: string): number {
    const encodes = isLossy(encoding) ? ENCODES_TO_MATCH : 1;
    return baselinesFor(model, encoding).reduce(
      (sum, baseline) => sum + this.seconds({ model: baseline, encoding }, video, backend, encodes),
      this.seconds({ model, encoding }, video, backend),
    );
  }

  toEncode(method: Method, video: VideoInfo, backend: string): number {
    const adapting = method.model.info.adapts ? GUESS.secondsToAdapt : 0;
    return this.#plain.correct(guessEncoding(method, video)) + this.#network(method, "down", video, backend) + adapting;
  }

  toScore(method: Method, video: VideoInfo, backend: string): number {
    return this.#plain.correct(guessScoring(method, video)) + this.#network(method, "up", video, backend);
  }

  /** Only a round trip without a network tells the speed of the rest. */
  learn(method: Method, video: VideoInfo, seconds: number): void {
    if (!hasWeights(method.model.info)) this.timed(guessEncoding(method, video) + guessScoring(method, video), seconds);
  }

  /** For any work without a network. */
  timed(guess: number, seconds: number): void {
    this.#plain.add(guess, seconds);
  }

  /** The same model, with each run of its networks timed. */
  watch(model: Model, now = () => performance.now()): Model {
    const { macsPerPixel, scale, framesPerGroup, refines } = model.info;
    const run: Model["run"] = async (direction, input, backend, signal, conditions) => {
      // After a seek it restores a whole window, which says nothing of its usual speed.
      const { frames = [], recent } = conditions?.window ?? {};
      const isUsual = !refines || direction === "down" || recent?.lacks(frames) === 1;
      const started = now();
      const output = await model.run(direction, input, backend, signal, conditions);
      const pixels = input.width * input.height * framesPerGroup * (direction === "up" ? scale ** 2 : 1);
      const guess = guessNetwork(pixels * macsPerPixel[direction], backend.name);
      if (isUsual) this.#tallyOf(backend.name).add(guess, (now() - started) / 1000);
      return output;
    };
    const onPlanes: Model["onPlanes"] = (work, conditions) => {
      const make = model.onPlanes?.(work, conditions);
      if (!make || work.direction === "down") return make;
      return async (frame, backend, signal) => {
        const started = now();
        const made = await make(frame, backend, signal);
        const guess = guessNetwork(work.to.width * work.to.height * macsPerPixel.up, backend.name);
        this.#tallyOf(backend.name).add(guess, (now() - started) / 1000);
        return made;
      };
    };
    return hasWeights(model.info) ? { ...model, run, onPlanes } : model;
  }

  #network({ model: { info } }: Method, direction: "down" | "up", video: VideoInfo, backend: string): number {
    const macs = hasWeights(info) ? pixelsOf(video) * info.macsPerPixel[direction] : 0;
    return this.#tallyOf(backend).correct(guessNetwork(macs, backend));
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

export function guessEncoding({ model: { info }, encoding }: Method, video: VideoInfo): number {
  const passes = encoding.rate.mode === "bitrate" ? GUESS.passesForBitrate : 1;
  const coded = pixelsOf(video) / info.scale ** 2 / info.temporalFactor;
  return passes * (GUESS.secondsToStart + coded * GUESS.secondsPerCodedPixel[encoding.codec]);
}

export function guessScoring({ model: { info } }: Method, video: VideoInfo): number {
  return (
    pixelsOf(video) * (GUESS.secondsPerSourcePixel + (info.usesInterpolation ? GUESS.secondsPerInterpolatedPixel : 0))
  );
}
