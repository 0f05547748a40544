import { nodeRuntimes } from "../../rescale/src/node/backends.ts";
import { WebGpuBackend } from "../src/backend.ts";

export const startWithCache = async (cache) => WebGpuBackend.create(await nodeRuntimes(true).findAdapter(), cache);

/** As if the tuner had found this kernel the fastest. */
export const startWithKernel = (name) =>
  startWithCache({ get: async (key) => (key.split(/, of |; /).includes(name) ? name : name.split(", ")[0]) });
