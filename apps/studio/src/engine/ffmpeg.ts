import wasmUrl from "@ffmpeg/core-mt/wasm?url";
import threadUrl from "@ffmpeg/core-mt/worker?url&no-inline";
import coreUrl from "@ffmpeg/core-mt?url";
import { InputError } from "@rescale/core";
import { FfmpegCodec } from "@rescale/ffmpeg";
import { WasmRunner } from "@rescale/ffmpeg/wasm";
import { onCrash } from "./crash.ts";
import { scratchFile } from "./scratch.ts";

const absolute = (url: string): string => new URL(url, location.href).href;

const IN_MEMORY = { finish: async (bytes = new Uint8Array()) => new Blob([bytes]), async discard() {} };

const runner = new WasmRunner<Blob>({
  cores: navigator.hardwareConcurrency,
  urls: { core: absolute(coreUrl), thread: absolute(threadUrl) },
  async compile() {
    if (!crossOriginIsolated) {
      throw new InputError(
        "ffmpeg.wasm needs a cross-origin isolated page: serve the studio with COOP and COEP headers",
      );
    }
    const response = await fetch(wasmUrl).catch(() => undefined);
    if (!response?.ok) throw new InputError("ffmpeg.wasm could not be loaded: check the connection");
    return WebAssembly.compile(await response.arrayBuffer());
  },
  start(command, hear) {
    const worker = new Worker(new URL("./ffmpeg.worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => hear(data);
    onCrash(worker, (reason) => hear({ kind: "crashed", reason }));
    worker.postMessage(command);
    return () => worker.terminate();
  },
  newFile: async (extension) => (await scratchFile(extension)) ?? IN_MEMORY,
  bytesOf: async (file) => file.size,
});

export const wasmCodec = new FfmpegCodec(runner);
