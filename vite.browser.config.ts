// The library for browsers. It goes beside the site, and shares its models and WASM files.

import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";
import { simdKernels } from "./packages/simd/vite-plugin.ts";

/** The script of ffmpeg.wasm's threads becomes a Blob. An app's dev server would rewrite it as a module, and break it. */
const inlineFfmpegThread: Plugin = {
  name: "inline-ffmpeg-thread",
  enforce: "pre",
  load(id) {
    const [path] = id.split("?");
    if (!path.endsWith("ffmpeg-core.worker.js")) return undefined;
    const script = JSON.stringify(readFileSync(path, "utf8"));
    return `export default URL.createObjectURL(new Blob([${script}], { type: "text/javascript" }));`;
  },
};

export default defineConfig({
  root: import.meta.dirname,
  base: "./",
  publicDir: false,
  plugins: [inlineFfmpegThread, simdKernels()],
  oxc: { target: "es2023" },
  worker: { format: "es", plugins: () => [simdKernels()] },
  build: {
    emptyOutDir: false,
    target: "es2023",
    assetsInlineLimit: 0,
    modulePreload: false,
    rolldownOptions: {
      input: { "rescale-studio": "packages/rescale/src/index.ts" },
      preserveEntrySignatures: "strict",
      output: { entryFileNames: "[name].js", chunkFileNames: "library-[hash].js" },
    },
  },
  experimental: {
    // The form by which an app's bundler finds a file to copy. Inlined as a data URL, a worker would not be isolated.
    renderBuiltUrl: (file) => ({ runtime: `new URL(${JSON.stringify(`./${file}?no-inline`)}, import.meta.url).href` }),
  },
});
