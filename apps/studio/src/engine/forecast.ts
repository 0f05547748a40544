import { type BackendName, frameCount, type Method, type Model, type VideoInfo } from "@rescale/core";

/** First guesses, which hold until this device has been timed. */
const GUESS = {
  secondsToStart: 0.6,
  secondsPerSourcePixel: 0.4e-6,
  secondsPerInterpolatedPixel: 2e-6,
  secondsPerCodedPixel: { lossless: 0.2e-6, hevc: 2e-6, h264: 0.3e-6 },
  macsPerSecond: { wasm: 15e9, "ort-webgpu": 50e9, webgpu: 200e9 },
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

/** Foretells how long a round trip takes. A network's speed is learned apart from that of the codec and the scores. */
export class Forecast {
  readonly #plain = new Tally();
  readonly #networks = { wasm: new Tally(), "ort-webgpu": new Tally(), webgpu: new Tally() };

  seconds(method: Method, video: VideoInfo, backend: BackendName): number {
    const { hash, macsPerPixel } = method.model.info;
    const macs = hash ? pixelsOf(video) * (macsPerPixel.down + macsPerPixel.up) : 0;
    const network = this.#networks[backend].correct(macs / GUESS.macsPerSecond[backend]);
    return this.#plain.correct(guessPlain(method, video)) + network;
  }

  /** Only a round trip without a network tells the speed of the rest. */
  learn(method: Method, video: VideoInfo, seconds: number): void {
    if (!method.model.info.hash) this.#plain.add(guessPlain(method, video), seconds);
  }

  /** The same model, with each run of its networks timed. */
  watch(model: Model, now = () => performance.now()): Model {
    const { hash, macsPerPixel, spatialFactor, framesPerGroup } = model.info;
    const run: Model["run"] = async (direction, input, backend, ...rest) => {
      const started = now();
      const output = await model.run(direction, input, backend, ...rest);
      const pixels = input.width * input.height * framesPerGroup * (direction === "up" ? spatialFactor ** 2 : 1);
      const guess = (pixels * macsPerPixel[direction]) / GUESS.macsPerSecond[backend.name];
      this.#networks[backend.name].add(guess, (now() - started) / 1000);
      return output;
    };
    return hash ? { ...model, run } : model;
  }
}

const pixelsOf = ({ format, timing }: VideoInfo): number => format.width * format.height * frameCount(timing);

function guessPlain({ model: { info, restoreClip }, settings }: Method, video: VideoInfo): number {
  const coding = GUESS.secondsPerCodedPixel[settings.codec] / info.spatialFactor ** 2 / info.temporalFactor;
  const perPixel = GUESS.secondsPerSourcePixel + coding + (restoreClip ? GUESS.secondsPerInterpolatedPixel : 0);
  return GUESS.secondsToStart + pixelsOf(video) * perPixel;
}
