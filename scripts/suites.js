// Every suite of tests. CI runs them all, and a test file that no suite names belongs to `unit` or `e2e`.
//
// `usual`: `npm test` runs it. `needs`: environment variables. `steps`: the commands, in order.
// `lane`: the suites without one run first, each with the machine to itself. Then those in "front", which leave a core
// idle, run beside those in "back", which yield to them. Only "front" may build `dist`.

import { delimiter, join } from "node:path";
import { ROOT, toolCommand } from "./install.js";
import { PYTHON } from "./python.js";

/** The files of Vitest that `unit` leaves out. */
export const VITEST_FILES = {
  claims: [
    "apps/cli/test/nothing-lost.test.ts",
    "apps/cli/test/research.test.ts",
    "apps/studio/test/engine.test.ts",
    "packages/analysis/test/sweep-and-fit.test.ts",
    "packages/core/test/frame-rate.test.ts",
    "packages/core/test/headroom.test.ts",
    "packages/rescale/test/adapt.test.ts",
    "packages/rescale/test/adapting-step.test.ts",
    "packages/rescale/test/bad-networks.test.ts",
    "packages/rescale/test/compare-alignment.test.ts",
    "packages/rescale/test/compare-depth.test.ts",
    "packages/rescale/test/compare.test.ts",
    "packages/rescale/test/defaults.test.ts",
    "packages/rescale/test/depth.test.ts",
    "packages/rescale/test/encoding.test.ts",
    "packages/rescale/test/hdr-metadata.test.ts",
    "packages/rescale/test/import.test.ts",
    "packages/rescale/test/ladder.test.ts",
    "packages/rescale/test/library.test.ts",
    "packages/rescale/test/live.test.ts",
    "packages/rescale/test/own-networks.test.ts",
    "packages/rescale/test/plan.test.ts",
    "packages/webgpu/test/convolution.test.ts",
    "packages/webgpu/test/shipped-models.test.ts",
    "packages/webgpu/test/vmaf.test.ts",
  ],
  wild: ["packages/ffmpeg/test/wild.test.ts"],
  versions: ["packages/ffmpeg/test/versions.test.ts"],
  scores: ["packages/bench/test/scores.test.ts"],
  paper: ["packages/webgpu/test/paper-packages.test.ts"],
  install: ["apps/cli/test/install.test.ts"],
  bench: ["packages/bench/test/end-to-end.test.ts"],
};

/** The files of Playwright that `e2e` leaves out. */
export const PLAYWRIGHT_FILES = {
  chromium: [
    "e2e/compare-files.spec.ts",
    "e2e/curves.spec.ts",
    "e2e/decoders.spec.ts",
    "e2e/faults.spec.ts",
    "e2e/frame-rate.spec.ts",
    "e2e/hdr.spec.ts",
    "e2e/models.spec.ts",
    "e2e/networks.spec.ts",
    "e2e/served-encoder.spec.ts",
    "e2e/several-files.spec.ts",
    "e2e/stage.spec.ts",
    "e2e/web-export.spec.ts",
    "e2e/whole-way.spec.ts",
  ],
  player: ["e2e/player.spec.ts", "e2e/stream.spec.ts"],
  browsers: ["e2e/browsers.spec.ts"],
  privacy: ["e2e/privacy.spec.ts"],
  report: ["e2e/report.spec.ts"],
  wild: ["e2e/wild.spec.ts"],
  bench: ["e2e/bench.spec.ts"],
};

const filesOf = (lists) => Object.values(lists).flat();
const without = (...lists) => lists.flat().map((file) => `--exclude=${file}`);

const tool = (name, program, ...args) => ({ words: toolCommand(name, program, args) });
const vitest = (args, env) => ({ ...tool("vitest", "vitest", "run", ...args), env });
const playwright = (args) => tool("@playwright/test", "playwright", "test", ...args);
const python = (...args) => ({ words: [PYTHON, "-m", ...args], cwd: join(ROOT, "models/training") });

/** ffmpeg.wasm is the same whatever is installed. */
function codecTestsWith(folder, ...leftOut) {
  const excluded = without(VITEST_FILES.versions, "packages/ffmpeg/test/wasm.test.ts", ...leftOut);
  return vitest(["packages/ffmpeg/test", ...excluded], { PATH: folder + delimiter + process.env.PATH });
}

export const SUITES = {
  lint: {
    usual: true,
    steps: () => [
      tool("@biomejs/biome", "biome", "ci", "--error-on-warnings"),
      tool("typescript", "tsc"),
      python("ruff", "check", ROOT),
      python("ruff", "format", "--check", ROOT),
      python("mypy"),
    ],
  },
  unit: { usual: true, steps: () => [vitest(without(filesOf(VITEST_FILES)))] },
  python: { usual: true, lane: "back", steps: () => [{ ...python("pytest", "-q"), env: { OMP_NUM_THREADS: "1" } }] },
  e2e: {
    usual: true,
    lane: "front",
    steps() {
      const names = filesOf(PLAYWRIGHT_FILES).map((file) => file.replace("e2e/", "(^| )"));
      return [playwright(["--grep-invert", names.join("|")])];
    },
  },

  // The player drops frames, or stops restoring, if anything else runs.
  player: { steps: () => [playwright(PLAYWRIGHT_FILES.player)] },
  browsers: {
    needs: ["RESCALE_FIREFOX", "RESCALE_OTHER_ADAPTER"],
    steps: () => [playwright(PLAYWRIGHT_FILES.browsers)],
  },

  chromium: { lane: "front", steps: () => [playwright(PLAYWRIGHT_FILES.chromium)] },
  privacy: { lane: "front", steps: () => [playwright(PLAYWRIGHT_FILES.privacy)] },
  report: { lane: "front", steps: () => [playwright(PLAYWRIGHT_FILES.report)] },
  "wild-studio": {
    lane: "front",
    steps: () => [playwright([...PLAYWRIGHT_FILES.wild, "--fully-parallel", "--workers=2"])],
  },
  bench: { lane: "front", steps: () => [vitest(VITEST_FILES.bench), playwright(PLAYWRIGHT_FILES.bench)] },
  install: { lane: "front", steps: () => [vitest(VITEST_FILES.install)] },

  wild: { lane: "back", steps: () => [vitest(VITEST_FILES.wild)] },
  scores: { lane: "back", steps: () => [vitest(VITEST_FILES.scores)] },
  paper: { lane: "back", steps: () => [vitest(VITEST_FILES.paper)] },
  ffmpeg: {
    lane: "back",
    needs: ["RESCALE_OTHER_FFMPEG", "RESCALE_FFMPEG_7"],
    steps: () => [
      codecTestsWith(process.env.RESCALE_OTHER_FFMPEG),
      // 7.1 lies between two versions that have had the real-world files.
      codecTestsWith(process.env.RESCALE_FFMPEG_7, VITEST_FILES.wild),
      vitest(VITEST_FILES.versions),
    ],
  },
  claims: { lane: "back", steps: () => [vitest(VITEST_FILES.claims)] },
  adapter: {
    lane: "back",
    needs: ["RESCALE_OTHER_ADAPTER"],
    steps: () => [
      vitest(["packages/webgpu/test", ...without(VITEST_FILES.paper)], {
        VK_ICD_FILENAMES: process.env.RESCALE_OTHER_ADAPTER,
      }),
    ],
  },
};
