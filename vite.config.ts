import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";
import { isLoopbackHost } from "./packages/core/src/support/loopback.ts";
import { playerModels } from "./packages/player/vite-plugin.ts";
import { simdKernels } from "./packages/simd/vite-plugin.ts";

// The threads of ffmpeg.wasm and onnxruntime need SharedArrayBuffer, which only an isolated page has.
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** A lazy chunk would otherwise import from its worker's entry, which WebKit then runs a second time. */
const keepEntriesBare: Plugin = {
  name: "keep-entries-bare",
  options: (options) =>
    /(engine|onnx|bench)\.worker/.test(String(options.input))
      ? { ...options, preserveEntrySignatures: "strict" }
      : options,
};

/** Vite's own check lets any IP address pass. */
const onlyLoopback: Plugin = {
  name: "only-loopback",
  configureServer({ middlewares }) {
    middlewares.use(({ headers }, response, next) =>
      isLoopbackHost(headers.host) ? next() : response.writeHead(403).end(),
    );
  },
};

export default defineConfig({
  root: "apps/studio",
  base: "./",
  publicDir: "../../public",
  plugins: [onlyLoopback, react(), playerModels(), simdKernels()],
  // No browser is left out for `using` alone.
  oxc: { target: "es2023" },
  build: { outDir: "../../dist", emptyOutDir: true, target: "es2023", assetsInlineLimit: 0 },
  worker: {
    format: "es",
    plugins: () => [playerModels(), simdKernels(), keepEntriesBare],
    rolldownOptions: {
      // A service worker controls only its own folder and those below.
      output: { entryFileNames: ({ name }) => (name === "service-worker" ? "[name].js" : "assets/[name]-[hash].js") },
    },
  },
  // It finds its workers and WASM files beside itself, which pre-bundling would break.
  optimizeDeps: { exclude: ["onnxruntime-web"] },
  server: { headers },
});
