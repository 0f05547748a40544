// `npm test` runs the usual suites; `npm test -- unit e2e` runs those named.

import { installPackages, ROOT, run, runAlongside } from "./install.js";
import { installPython, PYTHON } from "./python.js";
import { requireSystemPackages } from "./tools.js";

const SCORES = "apps/cli/test/scores.test.ts";
const PAPER = "packages/webgpu/test/paper-packages.test.ts";
const INSTALL = "apps/cli/test/install.test.ts";
const WILD = "files as people have them";
const SLOW_UNIT = [SCORES, PAPER, INSTALL];
const SLOW_E2E = ["wild.spec", "bench.spec"];
const cwd = `${ROOT}/models/training`;
const python = (...args) => run(PYTHON, ["-m", ...args], { cwd });

const SUITES = {
  lint() {
    run("npx", ["biome", "ci", "--error-on-warnings"]);
    run("npx", ["tsc"]);
    python("ruff", "check", ROOT);
    python("ruff", "format", "--check", ROOT);
    python("mypy");
  },
  unit: () => run("npx", ["vitest", "run", ...SLOW_UNIT.flatMap((file) => ["--exclude", file]), "-t", `^(?!${WILD})`]),
  // On one core, while the browser's tests leave one mostly idle.
  python: () =>
    runAlongside(PYTHON, ["-m", "pytest", "-q"], {
      cwd,
      env: { ...process.env, OMP_NUM_THREADS: "1" },
    }),
  e2e: () => run("npx", ["playwright", "test", "--grep-invert", SLOW_E2E.join("|")]),
  wild() {
    run("npx", ["vitest", "run", "ffmpeg/test/codec", "-t", WILD]);
    run("npx", ["playwright", "test", "wild.spec"]);
  },
  bench: () => run("npx", ["playwright", "test", "bench.spec"]),
  scores: () => run("npx", ["vitest", "run", SCORES]),
  paper: () => run("npx", ["vitest", "run", PAPER]),
  install: () => run("npx", ["vitest", "run", INSTALL]),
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
for (const name of names) SUITES[name]();
