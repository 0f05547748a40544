// Finds the programs that the tests need beside Node.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { run } from "./install.js";

const CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome"];
const CHROMIUM_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

function onPath(name) {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, file))
    .find(existsSync);
}

export function findChromium() {
  return process.env.CHROMIUM ?? CHROMIUM_NAMES.map(onPath).find(Boolean) ?? CHROMIUM_PLACES.find(existsSync);
}

/** Without these, SwiftShader's device is lost as soon as a canvas shows its work. */
export const WEBGPU_CANVAS = [
  "--enable-features=Vulkan",
  ...["vulkan", "angle", "webgpu-adapter"].map((user) => `--use-${user}=swiftshader`),
];

/** For Playwright. */
export function chromiumOptions(flags = []) {
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"];
  return { executablePath: findChromium(), args: ["--enable-unsafe-webgpu", ...quiet, ...flags] };
}

export function findPython() {
  const isRecent = (name) => spawnSync(name, ["-c", "import sys; sys.exit(sys.version_info < (3, 11))"]).status === 0;
  const python = ["python3", "python", "python3.13", "python3.12", "python3.11"].find(isRecent);
  if (python) return python;
  console.error("The tests need Python 3.11 or later on PATH.");
  process.exit(1);
}

/** Installs what is missing where that needs no password, and otherwise names the one command that does. */
export function requireSystemPackages() {
  const missing = Object.entries({
    ffmpeg: ["ffmpeg", "ffprobe", "ffplay"].every(onPath),
    chromium: findChromium(),
    "python3-venv": spawnSync(findPython(), ["-c", "import ensurepip"]).status === 0,
  }).flatMap(([name, found]) => (found ? [] : name));
  if (missing.length === 0) return;

  if (onPath("apt-get") && process.getuid?.() === 0) {
    run("apt-get", ["update", "-qq"]);
    run("apt-get", ["install", "-y", "-qq", ...missing], {
      env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    });
    return;
  }
  const brew = `brew install ${missing.join(" ").replace("chromium", "google-chrome")}`;
  const command = process.platform === "darwin" ? brew : `sudo apt-get install ${missing.join(" ")}`;
  console.error(`The tests need ${missing.join(" and ")}. Run this, or its like for your system:\n  ${command}`);
  process.exit(1);
}
