import { type BackendName, frameCount, type Method, type VideoInfo } from "@rescale/core";

/** First guesses, which hold until this device has measured a point of its own. */
const GUESS = {
  secondsToStart: 0.6,
  secondsPerSourcePixel: 0.4e-6,
  secondsPerCodedPixel: { lossless: 0.2e-6, hevc: 2e-6, h264: 0.3e-6 },
  macsPerSecond: { wasm: 15e9, "ort-webgpu": 50e9, webgpu: 200e9 },
};

/** Foretells how long a point takes. A network's speed is learned apart from that of the codec and the scores. */
export class Forecast {
  readonly #plain = { guessed: 0, taken: 0 };
  readonly #network = { guessed: 0, taken: 0 };

  constructor(private readonly backend: BackendName) {}

  seconds(method: Method, video: VideoInfo): number {
    const { plain, network } = this.#guess(method, video);
    return plain * slowness(this.#plain) + network * slowness(this.#network);
  }

  learn(method: Method, video: VideoInfo, seconds: number): void {
    const { plain, network } = this.#guess(method, video);
    const tally = network ? this.#network : this.#plain;
    tally.guessed += network || plain;
    tally.taken += network ? Math.max(0, seconds - plain * slowness(this.#plain)) : seconds;
  }

  #guess({ model: { info }, settings }: Method, { format, timing }: VideoInfo): Record<"plain" | "network", number> {
    const pixels = format.width * format.height * frameCount(timing);
    const perPixel = GUESS.secondsPerSourcePixel + GUESS.secondsPerCodedPixel[settings.codec] / info.spatialFactor ** 2;
    const macs = info.hash ? pixels * (info.macsPerPixel.down + info.macsPerPixel.up) : 0;
    return { plain: GUESS.secondsToStart + pixels * perPixel, network: macs / GUESS.macsPerSecond[this.backend] };
  }
}

const slowness = ({ guessed, taken }: { guessed: number; taken: number }): number => (guessed ? taken / guessed : 1);
