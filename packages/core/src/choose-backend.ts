import type { Backend, BackendName } from "./backend.ts";
import { InputError, UnsupportedGraphError } from "./errors.ts";
import type { Model } from "./model/model.ts";
import type { BackendChoice } from "./settings.ts";

/** How the browser or Node makes each backend. */
export interface Platform {
  findGpu(): Promise<"hardware" | "software" | "none">;
  create(name: BackendName): Promise<Backend>;
}

/** Gives a backend with the models loaded. One that is asked for by name never falls back to another. */
export async function chooseBackend(choice: BackendChoice, models: Model[], platform: Platform): Promise<Backend> {
  async function start(name: BackendName): Promise<Backend> {
    const backend = await platform.create(name);
    try {
      for (const model of models) await model.prepare(backend);
      return backend;
    } catch (error) {
      backend[Symbol.dispose]();
      throw error;
    }
  }

  const gpu = choice === "wasm" ? "none" : await platform.findGpu();
  if (choice !== "auto") {
    if (choice === "wasm" || gpu !== "none") return start(choice);
    throw new InputError(`the ${choice} backend needs WebGPU, and there is no adapter here: choose auto or wasm`);
  }
  // On a software adapter, WASM is several times faster.
  if (gpu !== "hardware") return start("wasm");
  return start("webgpu").catch((error: unknown) => {
    if (error instanceof UnsupportedGraphError) return start("ort-webgpu");
    throw error;
  });
}
