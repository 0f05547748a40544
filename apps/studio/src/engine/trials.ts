// What a package or a network is tried out with. It is loaded only when one is added.

import { type Backend, chooseBackend } from "@rescale/core/backend";
import { browserBackends, packOn } from "@rescale/library/browser";
import type { Packer } from "./given-model.ts";

export const startCpuBackend = (): Promise<Backend> => chooseBackend("wasm", [], browserBackends);

export const pack: Packer = (...given) => packOn({ backends: browserBackends }, ...given);
