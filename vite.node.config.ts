// The library for Node, the CLI and their workers, as one bundle in `lib`.

import { defineConfig } from "vite";
import { playerModels } from "./packages/player/vite-plugin.ts";
import { simdKernels } from "./packages/simd/vite-plugin.ts";

export default defineConfig({
  root: import.meta.dirname,
  publicDir: false,
  plugins: [playerModels(), simdKernels()],
  oxc: { target: "es2023" },
  // These load binaries from their own folders. They and ffmpeg.wasm are the installed package's only dependencies.
  ssr: { noExternal: true, external: ["onnxruntime-node", "onnxruntime-web", "webgpu"] },
  build: {
    ssr: true,
    target: "node20",
    outDir: "lib",
    // Another command may be running from it.
    emptyOutDir: false,
    rolldownOptions: {
      input: {
        index: "packages/rescale/src/index.ts",
        cli: "apps/cli/src/main.ts",
        "batch.worker": "apps/cli/src/workers/batch.worker.ts",
        "onnx.worker": "packages/rescale/src/node/onnx.worker.ts",
        "watchdog.worker": "packages/rescale/src/node/watchdog.worker.ts",
        "ffmpeg.worker": "packages/rescale/src/node/ffmpeg.worker.ts",
        // For scripts/declarations.js. Its folder is not published.
        "build/declarations": "packages/rescale/src/request/declarations.ts",
      },
      output: { entryFileNames: "[name].js", chunkFileNames: "shared-[name].js" },
    },
  },
});
