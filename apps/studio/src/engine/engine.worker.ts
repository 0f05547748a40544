// The first screen needs only the list of models, so the engine is loaded at the first call to it.

import { comparableModels } from "@rescale/analysis/baselines";
import type { ModelName } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { expose } from "comlink";
import type { api } from "./engine-api.ts";
import { models } from "./models.ts";

const packages = {
  models: async () => comparableModels(await models.catalogue()).map(({ info }) => info),
  added: () => models.added(),
  add: (name: string, files: File[]) => models.add(name, files),
  remove: (name: ModelName) => models.remove(name),
};

export type EngineWorker = typeof api & { packages: typeof packages };

let loading: Promise<typeof api> | undefined;

/** Calls wait on this one promise, and so keep their order. */
function loadEngine(): Promise<typeof api> {
  loading ??= import("./engine-api.ts").then(
    (loaded) => loaded.api,
    () => {
      throw new RescaleError(
        "download-failed",
        "the engine could not be loaded: check the connection, and reload the page",
      );
    },
  );
  return loading;
}

async function call(name: keyof EngineWorker, method: string, args: unknown[]): Promise<unknown> {
  const part = name === "packages" ? packages : (await loadEngine())[name];
  return Reflect.apply(Reflect.get(part, method), part, args);
}

expose(call);
