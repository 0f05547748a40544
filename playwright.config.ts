import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/tools.js";

const PORT = 4179;

export default defineConfig({
  testDir: "e2e",
  // On a software adapter, one test takes all the cores that there are.
  workers: 1,
  timeout: 480_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    baseURL: `http://localhost:${PORT}`,
    viewport: { width: 1440, height: 900 },
    actionTimeout: 20_000,
    launchOptions: {
      executablePath: findChromium(),
      args: [
        "--enable-unsafe-webgpu",
        // Each test starts onnxruntime and ffmpeg anew, and is over before optimising them would pay.
        "--js-flags=--wasm-tiering-budget=50000000",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
      ],
    },
  },
  webServer: { command: "npm start", port: PORT, env: { PORT: String(PORT) }, timeout: 180_000 },
});
