import { hasCode, messageOf, RescaleError } from "../support/errors.ts";
import type { Backend } from "./backend.ts";

/** A backend that a platform has. Platforms list theirs from the fastest to the one that always works. */
export interface BackendProvider {
  name: string;
  onGpu: boolean;
  /** Whether `auto` may take it on this machine. */
  suitsAuto(): Promise<boolean>;
  /** Unless it is known to run a network, it may put off what only those need. */
  start(runsNetwork: boolean): Promise<Backend>;
}

interface Preparable {
  prepare(backend: Backend): Promise<void>;
}

async function startWith(provider: BackendProvider, models: Preparable[]): Promise<Backend> {
  const backend = await provider.start(models.length > 0);
  try {
    for (const model of models) await model.prepare(backend);
    return backend;
  } catch (error) {
    backend[Symbol.dispose]();
    throw error;
  }
}

/** Gives a backend with the models loaded. `choice` is `auto` or a provider's name, which never falls back to another. */
export async function chooseBackend(
  choice: string,
  models: Preparable[],
  providers: BackendProvider[],
  onFallback: (reason: string) => void = () => {},
): Promise<Backend> {
  const named = providers.find(({ name }) => name === choice);
  if (named)
    return startWith(named, models).catch((error: unknown) => {
      if (!hasCode(error, "unsupported-graph")) throw error;
      throw new RescaleError("unsupported-graph", `${messageOf(error)}: choose another backend, or auto`);
    });
  if (choice !== "auto") {
    const known = providers.map(({ name }) => name).join(", ");
    throw new RescaleError("invalid-option", `there is no backend "${choice}" here; the backends are auto, ${known}`);
  }
  // Two backends may fail for one reason.
  const told = new Set<string>();
  function tell(reason: string): void {
    if (!told.has(reason)) onFallback(reason);
    told.add(reason);
  }
  for (const provider of providers.slice(0, -1)) {
    try {
      if (await provider.suitsAuto()) return await startWith(provider, models);
    } catch (error) {
      if (hasCode(error, "backend-unavailable")) tell(messageOf(error));
      else if (hasCode(error, "unsupported-graph")) tell(`${messageOf(error)}, so onnxruntime runs the model`);
      // A fault of the model itself shows again on the CPU.
      else if (provider.onGpu) tell(`the ${provider.name} backend did not start: ${messageOf(error)}`);
      else throw error;
    }
  }
  return startWith(providers[providers.length - 1], models);
}
