// Builds the product, and runs one of the benchmarks in packages/bench/src/end-to-end on it. See docs/speed.md.

import { join } from "node:path";
import { buildForNode, buildSite } from "./build.js";
import { ROOT } from "./install.js";
import { chromiumOptions, WEBGPU_CANVAS } from "./tools.js";

// onnxruntime's native builds report to Microsoft otherwise.
process.env.ORT_DISABLE_TELEMETRY = "1";

await buildForNode();
const { runnerImport } = await import("vite");
const { module } = await runnerImport(join(ROOT, "packages/bench/src/end-to-end/main.ts"), {
  root: ROOT,
  oxc: { target: "es2023" },
});

let site;
async function startBrowser({ software }) {
  site ??= buildSite();
  await site;
  const { chromium } = await import("@playwright/test");
  return chromium.launch(chromiumOptions(software ? WEBGPU_CANVAS : []));
}

try {
  await module.main(process.argv.slice(2), { library: await import("../lib/index.js"), startBrowser });
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
