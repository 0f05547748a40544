import { mkdtempSync, rmSync, statSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import {
  type Backend,
  type BackendChoice,
  type Clip,
  type Context,
  chooseBackend,
  InputError,
  type Model,
  type Size,
  tilingWarning,
} from "@rescale/core";
import { FfmpegCodec } from "@rescale/ffmpeg";
import { findFfmpeg } from "./ffmpeg.ts";
import { nodePlatform } from "./platform.ts";
import { openPngFolder } from "./png-folder.ts";
import { ProgressLine } from "./progress.ts";

/** What one command works with. However the process ends, its ffmpeg processes and scratch folder go with it. */
export class Workbench {
  readonly scratch: string;
  readonly progress = new ProgressLine();
  readonly #stop = new AbortController();
  readonly #codec: FfmpegCodec<string>;
  /** It serves the next input too, if that has the same models. */
  #started?: { key: string; backend: Promise<Backend> };

  constructor(parent = tmpdir()) {
    this.scratch = mkdtempSync(join(parent, ".rescale-"));
    this.#codec = new FfmpegCodec(findFfmpeg(this.scratch, this.#stop.signal));
    process.on("exit", () => {
      this.#stop.abort();
      rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
    });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        this.progress.clear();
        process.stderr.write("rescale: stopped, and no unfinished file is left\n");
        process.exit(128 + constants.signals[signal]);
      });
    }
  }

  async open(path: string): Promise<Clip> {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new InputError(`${path} does not exist`);
    if (stats.isDirectory()) return openPngFolder(path);
    if (stats.size === 0) throw new InputError(`${path} is empty`);
    const clip = await this.#codec.open(path, basename(path));
    for (const note of clip.notes ?? []) process.stderr.write(`${note}.\n`);
    return clip;
  }

  /** Starts the backend ahead of `start`, so that it can load while a clip is opened. */
  warmUp(choice: BackendChoice, models: Model[]): Promise<Backend> {
    const key = models.map(({ info }) => info.hash).join();
    if (this.#started?.key !== key) {
      this.#started?.backend.then((old) => old[Symbol.dispose]()).catch(() => {});
      this.#started = { key, backend: chooseBackend(choice, models, nodePlatform(choice !== "auto")) };
      // `start` tells of its fault.
      this.#started.backend.catch(() => {});
    }
    return this.#started.backend;
  }

  async start(choice: BackendChoice, models: Model[], size: Size): Promise<Context<string>> {
    for (const warning of models.flatMap(({ info }) => tilingWarning(info, size) ?? []))
      process.stderr.write(`note: ${warning}\n`);
    const backend = await this.warmUp(choice, models);
    // Frames lie outside the heap, so a young generation that grows through a long clip only adds to the memory.
    // V8 resets this whenever a thread starts, so it comes after the backend's.
    setFlagsFromString("--semi-space-growth-factor=1");
    return {
      backend,
      codec: this.#codec,
      signal: this.#stop.signal,
      onProgress: (progress) => this.progress.show(progress),
    };
  }
}
