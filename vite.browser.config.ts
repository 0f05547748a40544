// The library for browsers. It goes beside the site, and shares its models and WASM files.

import { defineConfig } from "vite";

export default defineConfig({
  root: import.meta.dirname,
  base: "./",
  publicDir: false,
  oxc: { target: "es2023" },
  worker: { format: "es" },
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
