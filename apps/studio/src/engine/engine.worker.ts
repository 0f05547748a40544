// The first screen needs only the list of models, so the engine is loaded at the first call to it.

import { comparableModels } from "@rescale/analysis/baselines";
import { type PackOptions, type Question, questionIn } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { expose } from "comlink";
import type { api } from "./engine-api.ts";
import { models } from "./models.ts";
import type { GivenModel } from "./protocol.ts";
import type { StoredPackage } from "./stored-package.ts";

let trial = new AbortController();

const packages = {
  async list() {
    await models.readStore();
    return { models: comparableModels(await models.catalogue()).map(({ info }) => info), added: await models.added() };
  },
  /** Gives the question that must be answered first, if there is one. */
  async add(given: GivenModel, answers: PackOptions): Promise<Question | undefined> {
    trial = new AbortController();
    try {
      await models.add(given, answers, trial.signal);
      return undefined;
    } catch (error) {
      return questionIn(error) ?? Promise.reject(error);
    }
  },
  cancel: () => trial.abort(),
  remove: (key: string) => models.remove(key),
  putBack: (key: string, stored: StoredPackage) => models.keep(key, stored),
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
