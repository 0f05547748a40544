// One clip's encodes and their scores. Each is made once, and none of the scores is the planner's.

import { basename, dirname, parse } from "node:path";
import type { Exit } from "@rescale/core/model";
import type { Setup } from "./benchmark.ts";
import { plainEncode } from "./plain.ts";

export interface Scored {
  /** Of the video's packets and any adapted weights. */
  bytes: number;
  luma: number;
  chroma: number;
  /** Absent with `--vmaf 0`. */
  vmafNeg?: number;
}

export interface Export {
  file: string;
  label: string;
  bytes: number;
  hasNetwork: boolean;
}

export class Encodes {
  readonly #setup: Setup;
  readonly #clip: string;
  readonly #name: string;

  constructor(setup: Setup, clip: string) {
    this.#setup = setup;
    this.#clip = clip;
    this.#name = [basename(dirname(clip)), parse(clip).name].join(".");
  }

  #plainFile(crf: number): Promise<string> {
    const { bench, kept, codec } = this.#setup;
    const name = `${this.#name}.${codec}.crf${crf}.medium.mp4`;
    return kept.file(name, (to) => bench.ffmpeg(...plainEncode(this.#clip, codec, crf), to));
  }

  /** ffmpeg's own encode. */
  async plain(crf: number): Promise<Scored> {
    const file = await this.#plainFile(crf);
    return this.#score(file, this.#setup.bench.videoBytes(file));
  }

  /** `down` at the bytes of ffmpeg's encode at this CRF, or at so many times those. */
  async down(crf: number, audience: "any-player" | "restored", times = 1): Promise<Export> {
    const { bench, kept, library, codec, effort } = this.#setup;
    const plain = await this.#plainFile(crf);
    const bitrate = Math.round((8 * times * bench.videoBytes(plain)) / bench.probe(plain, "stream=duration")[0]);
    const name = `${this.#name}.${codec}.crf${crf}.${effort}.${audience}${times === 1 ? "" : `.x${times}`}.mp4`;
    const file = kept.at(name);
    const { model, label, adaptation } = await kept.value(name, () =>
      library.shrink(this.#clip, file, {
        codec,
        effort,
        bitrate,
        for: audience,
        tune: "psnr",
        audio: "none",
        force: true,
      }),
    );
    return {
      file,
      label: adaptation?.bytes ? `${label}, adapted (${adaptation.bytes} bytes)` : label,
      bytes: bench.videoBytes(file) + (adaptation?.bytes ?? 0),
      hasNetwork: !/^(full-size|lanczos)/.test(model),
    };
  }

  /** The restored frames are kept too, so that VMAF can be added without running the network again. */
  async restored({ file, bytes, hasNetwork }: Export, exit: Exit = "full"): Promise<Scored> {
    const { bench, kept } = this.#setup;
    const [ours, source] = [file, this.#clip].map((video) => bench.probe(video, "stream=width,height").join());
    if (!hasNetwork && ours === source) return this.#score(file, bytes);
    const flags = hasNetwork && exit === "light" ? ["--exit", exit] : [];
    const name = [basename(file), ...flags.slice(1), "y4m"].join(".");
    return this.#score(await kept.file(name, (to) => bench.rescale("up", file, to, "--force", ...flags)), bytes);
  }

  /** The luma PSNR of a file as it is, which is what a player without the network shows. */
  async played({ file }: Export): Promise<number> {
    return (await this.#psnr(file)).luma;
  }

  #psnr(file: string): Promise<Pick<Scored, "luma" | "chroma">> {
    return this.#setup.kept.value(`${basename(file)}.psnr`, () => this.#setup.bench.psnr(file, this.#clip));
  }

  async #score(file: string, bytes: number): Promise<Scored> {
    const { bench, kept, library, vmaf } = this.#setup;
    const scored = { bytes, ...(await this.#psnr(file)) };
    if (vmaf === 0) return scored;
    // Frames are taken in pairs, since VMAF measures motion against the nearer neighbour.
    const pairs = ["-an", "-vf", `select='lt(mod(n,${2 * vmaf}),2)',settb=1/25,setpts=N`, "-r", 25];
    const sample = (from: string) => (to: string) => bench.ffmpeg("-i", from, ...pairs, to);
    const vmafNeg = await kept.value(`${basename(file)}.vmaf${vmaf}`, async () => {
      const source = await kept.file(`${this.#name}.vmaf${vmaf}.y4m`, sample(this.#clip));
      sample(file)(bench.at("sample.y4m"));
      const { results } = await library.compare(source, [bench.at("sample.y4m")], { metric: "vmaf-neg", offset: [0] });
      return results[0].vmafNeg;
    });
    return { ...scored, vmafNeg: vmafNeg ?? undefined };
  }
}
