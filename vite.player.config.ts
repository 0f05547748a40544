// The player as one file, and hls.js as another. They go beside the site and the CLI, which pack them for the web.

import { defineConfig } from "vite";
import { playerModels } from "./packages/player/vite-plugin.ts";
import { simdKernels } from "./packages/simd/vite-plugin.ts";

export default defineConfig({
  root: import.meta.dirname,
  publicDir: false,
  plugins: [playerModels(), simdKernels()],
  oxc: { target: "es2023" },
  build: {
    emptyOutDir: false,
    target: "es2023",
    modulePreload: false,
    rolldownOptions: {
      input: { "rescale-player": "packages/player/src/index.ts" },
      preserveEntrySignatures: "strict",
      output: {
        entryFileNames: "[name].js",
        chunkFileNames: "[name].js",
        postBanner: ({ isEntry }) =>
          isEntry
            ? "/*! Rescale Studio's player, MIT. Includes mediabunny (MPL-2.0, https://mediabunny.dev), custom-media-element and fflate (MIT). */"
            : "/*! hls.js, Apache-2.0, https://github.com/video-dev/hls.js. Copyright (c) 2017 Dailymotion. */",
      },
    },
  },
});
