import { shippedModels } from "@rescale/library/browser";
import * as store from "idb-keyval";
import { ModelStore } from "./model-store.ts";

const trials = () => import("./trials.ts");

export const models = new ModelStore(
  shippedModels(),
  store,
  async () => (await trials()).startCpuBackend(),
  async (...given) => (await trials()).pack(...given),
);
