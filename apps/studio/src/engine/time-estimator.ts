import { hasWeights, type Model } from "@rescale/core/model";
import type { Method } from "@rescale/core/pipeline";
import { frameCount, type VideoInfo } from "@rescale/core/video";
import type { BrowserBackend } from "@rescale/library/browser/backend-names";

/** First guesses, which hold until this device has been timed. */
const GUESS = {
  secondsToStart: 0.6,
  passesForBitrate: 2.5,
  secondsPerSourcePixel: 0.4e-6,
  secondsPerInterpolatedPixel: 2e-6,
  secondsPerCodedPixel: { lossless: 0.2e-6, hevc: 2e-6, h264: 0.3e-6, av1: 0.1e-6 },
  macsPerSecond: { wasm: 15e9, "ort-webgpu": 50e9, webgpu: 200e9 } satisfies Record<BrowserBackend, number>,
};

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

  seconds(method: Method, video: VideoInfo, backend: string): number {
    const { info } = method.model;
    const { macsPerPixel } = info;
    const macs = hasWeights(info) ? pixelsOf(video) * (macsPerPixel.down + macsPerPixel.up) : 0;
    const network = this.#tallyOf(backend).correct(guessNetwork(macs, backend));
    return this.#plain.correct(guessPlain(method, video)) + network;
  }

  /** Only a round trip without a network tells the speed of the rest. */
  learn(method: Method, video: VideoInfo, seconds: number): void {
    if (!hasWeights(method.model.info)) this.#plain.add(guessPlain(method, video), seconds);
  }

  /** The same model, with each run of its networks timed. */
  watch(model: Model, now = () => performance.now()): Model {
    const { macsPerPixel, scale, framesPerGroup } = model.info;
    const run: Model["run"] = async (direction, input, backend, ...rest) => {
      const started = now();
      const output = await model.run(direction, input, backend, ...rest);
      const pixels = input.width * input.height * framesPerGroup * (direction === "up" ? scale ** 2 : 1);
      const guess = guessNetwork(pixels * macsPerPixel[direction], backend.name);
      this.#tallyOf(backend.name).add(guess, (now() - started) / 1000);
      return output;
    };
    return hasWeights(model.info) ? { ...model, run } : model;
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

function guessPlain({ model: { info }, encoding }: Method, video: VideoInfo): number {
  const passes = encoding.rate.mode === "bitrate" ? GUESS.passesForBitrate : 1;
  const coding = (passes * GUESS.secondsPerCodedPixel[encoding.codec]) / info.scale ** 2 / info.temporalFactor;
  const perPixel =
    GUESS.secondsPerSourcePixel + coding + (info.usesInterpolation ? GUESS.secondsPerInterpolatedPixel : 0);
  return GUESS.secondsToStart + pixelsOf(video) * perPixel;
}
