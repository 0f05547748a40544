import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./scripts/tools.js";

const PORT = Number(process.env.PORT ?? 4179);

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
    // Each test starts onnxruntime and ffmpeg anew, and is over before optimising them would pay.
    launchOptions: chromiumOptions(["--js-flags=--wasm-tiering-budget=50000000"]),
  },
  // With ffmpeg.wasm, which is the reference. served-encoder.spec.ts starts servers of its own.
  webServer: { command: "npm start -- --no-ffmpeg", port: PORT, env: { PORT: String(PORT) }, timeout: 180_000 },
});
