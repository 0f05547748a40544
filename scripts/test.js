// `npm test` runs the usual suites; `npm test -- unit e2e` runs those named.

import { installPackages, ROOT, run } from "./install.js";
import { installPython, PYTHON } from "./python.js";
import { requireSystemPackages } from "./tools.js";

const SCORES = "tests/test_shipped_scores.py";
const python = (...args) => run(PYTHON, ["-m", ...args], { cwd: `${ROOT}/models/training` });

const SUITES = {
  lint() {
    run("npx", ["biome", "ci", "--error-on-warnings"]);
    run("npx", ["tsc"]);
    python("ruff", "check", ROOT);
    python("ruff", "format", "--check", ROOT);
    python("mypy");
  },
  unit: () => run("npx", ["vitest", "run"]),
  python: () => python("pytest", "--ignore", SCORES),
  e2e: () => run("npx", ["playwright", "test"]),
  scores: () => python("pytest", "-s", SCORES),
};

// Scoring takes as long as all the rest, and shipped weights never change: the stored exports hold them to that.
const USUAL = Object.keys(SUITES).filter((name) => name !== "scores");

const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no suite "${unknown}"; the suites are ${Object.keys(SUITES).join(", ")}.`);
  process.exit(1);
}

requireSystemPackages();
installPackages();
installPython();
for (const name of names) SUITES[name]();
