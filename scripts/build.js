import { readdirSync } from "node:fs";
import { join } from "node:path";
import { installPackages, onceFor, ROOT } from "./install.js";

async function build(options) {
  await (await import("vite")).build({ logLevel: "error", ...options });
}

function filesIn(folder) {
  const entries = readdirSync(join(ROOT, folder), { recursive: true });
  return entries.filter((name) => /\.(ts|wgsl)$/.test(name)).map((name) => join(folder, name));
}

export async function buildSite() {
  await installPackages();
  await build({ configFile: join(ROOT, "vite.config.ts") });
}

/** Only if a source has changed. */
export async function buildCli() {
  await installPackages();
  const folders = ["apps/cli", ...readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}`)];
  const sources = [
    "pnpm-lock.yaml",
    "apps/cli/vite.config.ts",
    ...folders.flatMap((folder) => filesIn(`${folder}/src`)),
  ];
  await onceFor("apps/cli/dist", sources, () => build({ root: join(ROOT, "apps/cli") }));
}
