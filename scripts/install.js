// Installs what a command needs, when it needs it. It runs before any package is there, so it uses only Node.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Ends this process if the command fails. */
export function run(command, args, options = {}) {
  // On Windows, npx is a batch file, which only a shell runs.
  const shell = process.platform === "win32" && command === "npx";
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: "inherit", shell, ...options });
  if (status === 0) return;
  console.error(`${command} ${args.join(" ")} failed${error ? `: ${error.message}` : ""}`);
  process.exit(status ?? 1);
}

/** Calls `install` unless `folder` was last installed from `recipe` as that file is now. */
export function installOnce(folder, recipe, install) {
  const stamp = join(ROOT, folder, ".installed-from");
  const hash = createHash("sha256")
    .update(readFileSync(join(ROOT, recipe)))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  install();
  writeFileSync(stamp, hash);
}

export function installPackages() {
  installOnce("node_modules", "pnpm-lock.yaml", () => {
    const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const args = ["--yes", packageManager, "install", "--frozen-lockfile", "--config.confirmModulesPurge=false"];
    // To stderr, since stdout may be a command's JSON.
    run("npx", args, { stdio: ["ignore", 2, 2] });
  });
}
