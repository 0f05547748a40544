import { existsSync } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import type { Depth } from "@rescale/core/video";
import type { FfmpegRunner } from "@rescale/ffmpeg";
import { NativeRunner, readPart } from "@rescale/ffmpeg/native";
import { WasmRunner } from "@rescale/ffmpeg/wasm";
import { workerPath } from "./places.ts";

export function wasmRunner(scratch: string): FfmpegRunner<string> {
  // `require` finds the UMD build, whose threads cannot load it in Node.
  const folder = new URL("../esm/", pathToFileURL(createRequire(import.meta.url).resolve("@ffmpeg/core-mt")));
  const urlOf = (extension: string): URL => new URL(`ffmpeg-core.${extension}`, folder);
  let files = 0;
  return new WasmRunner<string>({
    cores: availableParallelism(),
    urls: { core: urlOf("js").href, thread: urlOf("worker.js").href },
    compile: async () => WebAssembly.compile(await readFile(urlOf("wasm"))),
    start(command, hear) {
      const worker = new Worker(workerPath("ffmpeg"), { workerData: command, execArgv: [] });
      worker.on("message", hear).on("error", ({ message }) => hear({ kind: "crashed", reason: message }));
      return () => void worker.terminate();
    },
    async newFile(extension) {
      const place = join(scratch, `wasm-${files++}.${extension}`);
      return { place, finish: async () => place, discard: () => rm(place, { force: true }) };
    },
    bytesOf: async (file) => (await stat(file)).size,
    read: readPart,
  });
}

const isOnPath = (tool: string): boolean =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .some((folder) => [tool, `${tool}.exe`].some((name) => existsSync(join(folder, name))));

export const hasFfmpeg = (): boolean => ["ffmpeg", "ffprobe"].every(isOnPath);

/** The machine's own ffmpeg, or else ffmpeg.wasm. What it writes goes into `scratch`. */
export function findFfmpeg(scratch: string, signal: AbortSignal, onNote: (note: string) => void): FfmpegRunner<string> {
  let wasm: FfmpegRunner<string> | undefined;
  function fallBack(cause: string): FfmpegRunner<string> {
    if (!wasm) onNote(`${cause}, so the slower ffmpeg.wasm is used`);
    wasm ??= wasmRunner(scratch);
    return wasm;
  }
  if (!hasFfmpeg()) return fallBack("ffmpeg is not on PATH");
  const native = new NativeRunner(scratch, signal);
  return Object.assign(native, {
    onNote,
    async standInFor(encoder: string, depth: Depth) {
      if (await native.hasEncoder(encoder, depth)) return undefined;
      return fallBack(`ffmpeg lacks the encoder ${encoder}${depth > 8 ? ` for ${depth} bits` : ""}`);
    },
  });
}
