// Gives the two modules that `src/shipped.d.ts` declares.

import { join } from "node:path";
import type { Plugin } from "vite";
import { type PlayerPackage, readPlayerPackages } from "./src/generator/package.ts";

const MODELS = join(import.meta.dirname, "../../models");

const MODULES = new Map<string, (packages: PlayerPackage[]) => unknown>([
  ["\0virtual:player-models", (packages) => packages.map(({ model }) => model)],
  [
    "\0virtual:player-networks",
    (packages) => Object.fromEntries(packages.map(({ model, ...networks }) => [model.hash, networks])),
  ],
]);

export function playerModels(): Plugin {
  return {
    name: "player-models",
    resolveId: (id) => (MODULES.has(`\0${id}`) ? `\0${id}` : undefined),
    async load(id) {
      const select = MODULES.get(id);
      return select && `export default ${JSON.stringify(select(await readPlayerPackages(MODELS)))};`;
    },
  };
}
