import wasmUrl from "@ffmpeg/core-mt/wasm?url";
import threadUrl from "@ffmpeg/core-mt/worker?url&no-inline";
import coreUrl from "@ffmpeg/core-mt?url";
import { bytesOfBlob } from "@rescale/core/container";
import { RescaleError } from "@rescale/core/support";
import { FfmpegMediaIo } from "@rescale/ffmpeg";
import { WasmRunner } from "@rescale/ffmpeg/wasm";
import { onCrash } from "./crash.ts";
import { download } from "./download.ts";
import workerUrl from "./ffmpeg.worker.ts?worker&url";
import { scratchFile } from "./scratch.ts";
import { absoluteUrl } from "./urls.ts";

const IN_MEMORY = { finish: async (bytes = new Uint8Array()) => new Blob([bytes]), async discard() {} };

export const runner = new WasmRunner<Blob>({
  cores: navigator.hardwareConcurrency,
  urls: { core: absoluteUrl(coreUrl), thread: absoluteUrl(threadUrl) },
  async compile() {
    if (!crossOriginIsolated) {
      throw new RescaleError(
        "ffmpeg-failed",
        "ffmpeg.wasm needs a cross-origin isolated page: serve it with COOP and COEP headers",
      );
    }
    // The threads load the scripts themselves, but could not say why that failed.
    const [wasm] = await Promise.all(
      [wasmUrl, coreUrl, threadUrl, workerUrl].map((url) => download(url, "ffmpeg.wasm")),
    );
    return WebAssembly.compile(wasm);
  },
  start(command, hear) {
    const worker = new Worker(workerUrl, { type: "module" });
    worker.onmessage = ({ data }) => hear(data);
    onCrash(worker, (reason) => hear({ kind: "crashed", reason }));
    worker.postMessage(command);
    return () => worker.terminate();
  },
  newFile: async (extension) => (await scratchFile(extension)) ?? IN_MEMORY,
  bytesOf: async (file) => file.size,
  read: (file, start, length) => bytesOfBlob(file)(start, length),
});

/** The studio cannot start a clip's work again, so it checks about 250 frames of 1080p in full, as with WebCodecs. */
export const wasmMedia = new FfmpegMediaIo(runner, 2 ** 29);
