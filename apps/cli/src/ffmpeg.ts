import { existsSync } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import type { Runner } from "@rescale/ffmpeg";
import { NativeRunner } from "@rescale/ffmpeg/native";
import { WasmRunner } from "@rescale/ffmpeg/wasm";

export function wasmRunner(scratch: string): Runner<string> {
  // `require` finds the UMD build, whose threads cannot load it in Node.
  const folder = new URL("../esm/", pathToFileURL(createRequire(import.meta.url).resolve("@ffmpeg/core-mt")));
  const urlOf = (extension: string): URL => new URL(`ffmpeg-core.${extension}`, folder);
  let files = 0;
  return new WasmRunner<string>({
    cores: availableParallelism(),
    urls: { core: urlOf("js").href, thread: urlOf("worker.js").href },
    compile: async () => WebAssembly.compile(await readFile(urlOf("wasm"))),
    start(command, hear) {
      // Always the built worker, since a thread cannot load TypeScript.
      const worker = new Worker(new URL("../dist/ffmpeg.worker.js", import.meta.url), { workerData: command });
      worker.on("message", hear).on("error", ({ message }) => hear({ kind: "crashed", reason: message }));
      return () => void worker.terminate();
    },
    async newFile(extension) {
      const place = join(scratch, `${files++}.${extension}`);
      return { place, finish: async () => place, discard: () => rm(place, { force: true }) };
    },
    bytesOf: async (file) => (await stat(file)).size,
  });
}

const isOnPath = (tool: string): boolean =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .some((folder) => [tool, `${tool}.exe`].some((name) => existsSync(join(folder, name))));

/** The machine's own ffmpeg, or else ffmpeg.wasm. What it writes goes into `scratch`. */
export function findFfmpeg(scratch: string, signal: AbortSignal): Runner<string> {
  if (["ffmpeg", "ffprobe"].every(isOnPath)) return new NativeRunner(scratch, signal);
  process.stderr.write("note: ffmpeg is not on PATH, so the slower ffmpeg.wasm is used\n");
  return wasmRunner(scratch);
}
