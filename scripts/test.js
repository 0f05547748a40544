// `npm test` runs the usual suites; `npm test -- unit e2e` runs those named.

import { delimiter } from "node:path";
import { installPackages, ROOT, run, runAlongside, runTool } from "./install.js";
import { installPython, PYTHON } from "./python.js";
import { requireSystemPackages } from "./tools.js";

const SCORES = "apps/cli/test/scores.test.ts";
const PAPER = "packages/webgpu/test/paper-packages.test.ts";
const INSTALL = "apps/cli/test/install.test.ts";
const VERSIONS = "packages/ffmpeg/test/versions.test.ts";
const WILD = "files as people have them";
const CLAIMS = [
  "apps/studio/test/engine.test.ts",
  "packages/analysis/test/sweep-and-fit.test.ts",
  "packages/core/test/headroom.test.ts",
  "packages/rescale/test/adapting-step.test.ts",
  "packages/rescale/test/compare-alignment.test.ts",
  "packages/rescale/test/defaults.test.ts",
  "packages/rescale/test/encoding.test.ts",
  "packages/rescale/test/live.test.ts",
  "packages/webgpu/test/shipped-models.test.ts",
  "packages/webgpu/test/vmaf.test.ts",
];
const SLOW_UNIT = [SCORES, PAPER, INSTALL, VERSIONS, ...CLAIMS];
const IN_CHROMIUM = [
  "player.spec",
  "whole-way.spec",
  "faults.spec",
  "decoders.spec",
  "compare-files.spec",
  "curves.spec",
  "frame-rate.spec",
];
const SLOW_E2E = ["wild.spec", "bench.spec", "browsers.spec", "privacy.spec", ...IN_CHROMIUM];
const cwd = `${ROOT}/models/training`;
const python = (...args) => run(PYTHON, ["-m", ...args], { cwd });
const vitest = (args, env) => runTool("vitest", "vitest", ["run", ...args], { env: { ...process.env, ...env } });
const playwright = (args) => runTool("@playwright/test", "playwright", ["test", ...args]);

function setting(name) {
  if (process.env[name]) return process.env[name];
  console.error(`This suite needs the environment variable ${name}: see docs/architecture.md.`);
  process.exit(1);
}

const SUITES = {
  lint() {
    runTool("@biomejs/biome", "biome", ["ci", "--error-on-warnings"]);
    runTool("typescript", "tsc", []);
    python("ruff", "check", ROOT);
    python("ruff", "format", "--check", ROOT);
    python("mypy");
  },
  unit: () => vitest([...SLOW_UNIT.flatMap((file) => ["--exclude", file]), "-t", `^(?!${WILD})`]),
  // On one core, while the browser's tests leave one mostly idle.
  python: () =>
    runAlongside(PYTHON, ["-m", "pytest", "-q"], {
      cwd,
      env: { ...process.env, OMP_NUM_THREADS: "1" },
    }),
  e2e: () => playwright(["--grep-invert", SLOW_E2E.join("|")]),
  claims: () => vitest(CLAIMS),
  wild: () => vitest(["ffmpeg/test/codec", "ffmpeg/test/indexed", "-t", WILD]),
  // These use no GPU, and one leaves much of a second core idle.
  "wild-studio": () => playwright(["wild.spec", "--fully-parallel", "--workers=2"]),
  ffmpeg() {
    const withFfmpeg = (folder) => ({ PATH: setting(folder) + delimiter + process.env.PATH });
    const tests = ["ffmpeg/test", "--exclude", VERSIONS];
    vitest(tests, withFfmpeg("RESCALE_OTHER_FFMPEG"));
    // Only the quick ones: 7.1 lies between two versions that have had them all.
    const quick = ["--exclude", "**/wasm.test.ts", "-t", `^(?!${WILD}|ffmpeg.wasm)`];
    vitest([...tests, ...quick], withFfmpeg("RESCALE_FFMPEG_7"));
    vitest([VERSIONS]);
  },
  // The tests of onnxruntime's backends would only repeat.
  adapter: () =>
    vitest(["webgpu/test", "--exclude", PAPER, "-t", "^(?!.*(on ort-webgpu|on native|in tiles|told the QP))"], {
      VK_ICD_FILENAMES: setting("RESCALE_OTHER_ADAPTER"),
    }),
  chromium: () => playwright(IN_CHROMIUM),
  browsers() {
    for (const name of ["RESCALE_FIREFOX", "RESCALE_OTHER_ADAPTER"]) setting(name);
    playwright(["browsers.spec"]);
  },
  privacy: () => playwright(["privacy.spec"]),
  bench: () => playwright(["bench.spec"]),
  scores: () => vitest([SCORES]),
  paper: () => vitest([PAPER]),
  install: () => vitest([INSTALL]),
};

// The others take minutes each. Without `scores`, the stored exports hold the shipped weights to what they did.
const USUAL = ["lint", "unit", "python", "e2e"];

const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no suite "${unknown}"; the suites are ${Object.keys(SUITES).join(", ")}.`);
  process.exit(1);
}

// onnxruntime's native builds report to Microsoft otherwise.
process.env.ORT_DISABLE_TELEMETRY = "1";

requireSystemPackages();
await installPackages();
await installPython();
for (const name of names) {
  const start = performance.now();
  SUITES[name]();
  if (name !== "python") console.log(`The suite ${name} took ${Math.round((performance.now() - start) / 1000)} s.`);
}
