// Installs what a command needs, when it needs it. It runs before any package is there, so it uses only Node.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Ends this process if the command fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (status === 0) return;
  console.error(`${command} ${args.join(" ")} failed${error ? `: ${error.message}` : ""}`);
  process.exit(status ?? 1);
}

/** The words that run an installed package's command with this Node. No shell sees the arguments, on any system. */
export function toolCommand(name, command, args) {
  const folder = join(ROOT, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return [process.execPath, join(folder, bin[command]), ...args];
}

/** Calls `make` unless `folder` was last made from `sources` as those files are now. */
export async function onceFor(folder, sources, make) {
  const stamp = join(ROOT, folder, ".installed-from");
  const hash = sources
    .reduce((sum, source) => sum.update(readFileSync(join(ROOT, source))), createHash("sha256"))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  await make();
  writeFileSync(stamp, hash);
}

export function installPackages() {
  return onceFor("node_modules", ["pnpm-lock.yaml"], () => {
    const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    // No dependency needs its install script, and ours would lead back here.
    const options = ["--frozen-lockfile", "--ignore-scripts", "--config.confirmModulesPurge=false"];
    // npm and pnpm would each ask the registry for a newer self, and npm would send it the packages for an audit.
    const npx = ["npx", "--yes", "--no-update-notifier", "--no-audit"];
    // On Windows, npx is a batch file, which only a shell runs. None of these words needs quoting.
    const command = [...npx, packageManager, "install", "--config.updateNotifier=false", ...options].join(" ");
    // To stderr, since stdout may be a command's JSON.
    run(command, [], { shell: true, stdio: ["ignore", 2, 2] });
  });
}
