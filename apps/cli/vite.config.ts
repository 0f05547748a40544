import { defineConfig } from "vite";

export default defineConfig({
  publicDir: false,
  oxc: { target: "es2023" },
  // These load binaries from their own folders. They and ffmpeg.wasm are the installed package's only dependencies.
  ssr: { noExternal: true, external: ["onnxruntime-web", "webgpu"] },
  build: {
    ssr: true,
    target: "node20",
    // Another command may be running from it.
    emptyOutDir: false,
    rolldownOptions: {
      input: ["src/main.ts", "src/onnx.worker.ts", "src/ffmpeg.worker.ts"],
      // Flat, and as deep as `src`, since the models and the site are found from there.
      output: { entryFileNames: "[name].js", chunkFileNames: "[name].js" },
    },
  },
});
