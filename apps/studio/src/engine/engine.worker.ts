// The first screen needs only the list of models, so the engine is loaded at the first call to it.

import { comparableModels } from "@rescale/analysis/baselines";
import type { ModelName } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { expose } from "comlink";
import type { api } from "./engine-api.ts";
import { models } from "./models.ts";

const ofModels = {
  models: async () => comparableModels(await models.catalogue()).map(({ info }) => info),
  addedPackages: () => models.added(),
  addPackage: (name: string, files: File[]) => models.add(name, files),
  removePackage: (name: ModelName) => models.remove(name),
};

export type EngineWorker = typeof ofModels & typeof api;

let loading: Promise<typeof api> | undefined;

/** Calls wait on one promise, and so keep their order. */
async function callEngine(name: string | symbol, args: unknown[]): Promise<unknown> {
  loading ??= import("./engine-api.ts").then(
    (loaded) => loaded.api,
    () => {
      throw new RescaleError(
        "download-failed",
        "the engine could not be loaded: check the connection, and reload the page",
      );
    },
  );
  const engine = await loading;
  return Reflect.apply(Reflect.get(engine, name), engine, args);
}

expose(
  new Proxy(ofModels, {
    get: (own, name) => Reflect.get(own, name) ?? ((...args: unknown[]) => callEngine(name, args)),
  }),
);
