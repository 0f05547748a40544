import { defineConfig } from "vite";

// ffmpeg.wasm needs a cross-origin isolated page. The host of the built app must send these headers too.
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export default defineConfig({
  server: { headers },
  // The package finds its workers, models and WASM files beside itself, so it must not be pre-bundled.
  optimizeDeps: { exclude: ["rescale-studio"] },
});
