// Imports run one way. docs/architecture.md draws the same graph.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./media.ts";

/** A package may import those named, and all that they may. */
const BUILDS_ON = {
  simd: [],
  metrics: ["simd"],
  core: ["metrics"],
  analysis: ["core"],
  webgpu: ["core"],
  onnx: ["core"],
  media: ["core"],
  ffmpeg: ["core"],
  player: ["core"],
  rescale: ["analysis", "webgpu", "onnx", "media", "ffmpeg"],
  bench: ["rescale", "player"],
};

const below = (name) => [name, ...BUILDS_ON[name].flatMap(below)];
const read = (file) => readFileSync(join(ROOT, file), "utf8");
const foldersIn = (parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`);
const workspaces = new Map(
  ["apps", "packages"].flatMap(foldersIn).map((folder) => [JSON.parse(read(`${folder}/package.json`)).name, folder]),
);

/** `packages/core`, `apps/cli`, or for any other file its first name, such as `scripts`. */
const folderOf = (file) => /^((apps|packages)\/)?[^/]+/.exec(file)[0];

/** The folders of ours that a file's text imports from. */
function importsIn(file, text) {
  const specifiers = text.matchAll(/\b(?:from|import|import\(|new URL\() ?"(\.[^"]*|@rescale\/[^"/]+)/g);
  return [...specifiers].map(([, path]) => workspaces.get(path) ?? folderOf(posix.join(posix.dirname(file), path)));
}

function isAllowed(file, target) {
  const own = folderOf(file);
  const [kind, name] = own.split("/");
  if (target === own) return true;
  if (target.startsWith("apps/")) return false;
  if (!name || file.startsWith(`${own}/test/`)) return true;
  if (kind === "packages" && target.startsWith("packages/")) return below(name).includes(target.split("/")[1]);
  // The clone's launcher builds the CLI first. Nothing that is shipped needs a script or a test's helper.
  return file === "apps/cli/rescale.js" || !["scripts", "testing", "e2e"].includes(target);
}

const faultsIn = (file, text) => importsIn(file, text).filter((target) => !isAllowed(file, target));

test("every package has its place", () => {
  expect(readdirSync(join(ROOT, "packages")).sort()).toEqual(Object.keys(BUILDS_ON).sort());
});

test("nothing imports from an app, and no package from one above or beside it", () => {
  const listing = ["ls-files", "--cached", "--others", "--exclude-standard", "*.ts", "*.tsx", "*.js"];
  const listed = execFileSync("git", listing, { cwd: ROOT, encoding: "utf8" }).trim().split("\n");
  const files = listed.filter((file) => existsSync(join(ROOT, file)));
  expect(files).toContain("packages/core/src/support/index.ts");
  expect(files.flatMap((file) => faultsIn(file, read(file)).map((target) => `${file} imports ${target}`))).toEqual([]);
});

test.each([
  ["packages/core/src/a.ts", "@rescale/analysis/report", "packages/analysis"],
  ["packages/player/src/a.ts", "../../webgpu/src/gpu.ts", "packages/webgpu"],
  ["packages/bench/src/a.ts", "../../../scripts/tools.js", "scripts"],
  ["packages/core/test/a.test.ts", "@rescale/cli", "apps/cli"],
  ["apps/studio/src/a.ts", "../../cli/src/serve.ts", "apps/cli"],
  ["scripts/a.js", "../apps/cli/rescale.js", "apps/cli"],
])("%s may not import %s", (file, specifier, target) => {
  expect(faultsIn(file, `import { a } from ${JSON.stringify(specifier)};`)).toEqual([target]);
});
