import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { installPackages, onceFor, ROOT } from "./install.js";

async function build(config, options) {
  await (await import("vite")).build({ logLevel: "error", configFile: join(ROOT, config), build: options });
}

function filesIn(folder) {
  const entries = readdirSync(join(ROOT, folder), { recursive: true });
  return entries.filter((name) => /\.(ts|wgsl|css|json)$/.test(name)).map((name) => join(folder, name));
}

export async function buildSite() {
  await installPackages();
  await build("vite.config.ts");
  await build("vite.player.config.ts");
}

/** After the site, whose build empties their folder. */
export function buildForBrowsers() {
  return build("vite.browser.config.ts");
}

/** Only if a source has changed. */
export async function buildForNode() {
  await installPackages();
  const folders = ["apps/cli", ...readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}`)];
  const sourceFolders = [...folders.map((folder) => `${folder}/src`), "packages/simd/assembly"];
  // The bundle holds the player's networks.
  const manifests = readdirSync(join(ROOT, "models"))
    .map((name) => `models/${name}/model.json`)
    .filter((file) => existsSync(join(ROOT, file)));
  const sources = [
    "pnpm-lock.yaml",
    "vite.node.config.ts",
    "vite.player.config.ts",
    ...manifests,
    ...sourceFolders.flatMap(filesIn),
  ];
  await onceFor("lib", sources, async () => {
    await build("vite.node.config.ts");
    await build("vite.player.config.ts", { outDir: "lib" });
  });
}
