import type { Lab } from "@rescale/bench";
import { CpuBackend, type Platform } from "@rescale/core";
import { runtimeOnThread, type Thread } from "@rescale/onnx";
import { type Adapter, findAdapter, type Notes, WebGpuBackend } from "@rescale/webgpu";
import { createStore, get, set } from "idb-keyval";
import { onCrash } from "./crash.ts";

function spawn(): Thread {
  const worker = new Worker(new URL("./onnx.worker.ts", import.meta.url), { type: "module" });
  return {
    endpoint: worker,
    onCrash: (listener) => onCrash(worker, listener),
    terminate: () => worker.terminate(),
  };
}

const store = createStore("rescale-notes", "notes");

/** A browser may refuse all storage. */
const storedNotes: Notes = {
  get: async (key) => get(key, store).catch(() => {}),
  set: async (key, value) => set(key, value, store).catch(() => {}),
};

export const browserLab: Omit<Lab, "ortWebgpu"> = {
  findAdapter: () => findAdapter(navigator.gpu),
  webgpu: (adapter) => WebGpuBackend.create(adapter, storedNotes),
  wasm: () => runtimeOnThread(spawn, "wasm"),
};

export const browserPlatform: Platform<Adapter> = {
  ...browserLab,
  ortWebgpu: async ({ description }) => new CpuBackend(await runtimeOnThread(spawn, "ort-webgpu", description)),
  wasm: async () => new CpuBackend(await browserLab.wasm()),
};
