import type { Backend } from "./backend.ts";
import { InputError, UnsupportedGraphError } from "./errors.ts";
import type { Model } from "./model/model.ts";
import type { BackendChoice } from "./settings.ts";

/** How the browser or Node makes each backend. */
export interface Platform<Adapter extends { software: boolean }> {
  findAdapter(): Promise<Adapter | undefined>;
  webgpu(adapter: Adapter): Promise<Backend>;
  ortWebgpu(adapter: Adapter): Promise<Backend>;
  wasm(): Promise<Backend>;
}

/** Gives a backend with the models loaded. One that is asked for by name never falls back to another. */
export async function chooseBackend<Adapter extends { software: boolean }>(
  choice: BackendChoice,
  models: Model[],
  platform: Platform<Adapter>,
): Promise<Backend> {
  async function prepared(starting: Promise<Backend>): Promise<Backend> {
    const backend = await starting;
    try {
      for (const model of models) await model.prepare(backend);
      return backend;
    } catch (error) {
      backend[Symbol.dispose]();
      throw error;
    }
  }

  const adapter = choice === "wasm" ? undefined : await platform.findAdapter();
  // On a software adapter, WASM is many times faster.
  if (choice === "wasm" || (choice === "auto" && (!adapter || adapter.software))) return prepared(platform.wasm());
  if (!adapter)
    throw new InputError(`the ${choice} backend needs WebGPU, and there is no adapter here: choose auto or wasm`);
  if (choice === "ort-webgpu") return prepared(platform.ortWebgpu(adapter));
  return prepared(platform.webgpu(adapter)).catch((error: unknown) => {
    if (choice === "auto" && error instanceof UnsupportedGraphError) return prepared(platform.ortWebgpu(adapter));
    throw error;
  });
}
