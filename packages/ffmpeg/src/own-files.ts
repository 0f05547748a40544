// The files that our own encoder wrote. They never change and their index is true, so one run of ffprobe tells all.
// A search writes hundreds of short ones, and starting ffprobe takes longer than encoding those.

import type { MediaFile } from "@rescale/core/video";
import { type ProbedContainer, probeContainer } from "./probe.ts";
import type { FfmpegRunner } from "./runner.ts";

/** A longer list is not kept, so that memory does not grow with a title. */
const MOST_KEPT_PACKETS = 1000;

export class OwnFiles<File extends MediaFile> {
  /** Only paths: a browser has its own reader, and holding a Blob would keep its file on the disk. */
  readonly #probes = new Map<File, ProbedContainer | undefined>();

  constructor(private readonly runner: FfmpegRunner<File>) {}

  add(file: File): File {
    if (typeof file === "string") this.#probes.set(file, undefined);
    return file;
  }

  /** With its packets. Undefined for any other file. */
  async probe(file: File): Promise<ProbedContainer | undefined> {
    if (!this.#probes.has(file)) return undefined;
    const probed =
      this.#probes.get(file) ?? (await probeContainer(this.runner, file, "an encode", { withPackets: true }));
    if (probed.packets.length <= MOST_KEPT_PACKETS) this.#probes.set(file, probed);
    return probed;
  }
}
