// What a package or a network is tried out with. It is loaded only when one is added.

import { type Backend, chooseBackend } from "@rescale/core/backend";
import type { BareNetwork, PackOptions } from "@rescale/core/model";
import { browserBackends, packOn } from "@rescale/library/browser";

export const startCpuBackend = (): Promise<Backend> => chooseBackend("wasm", [], browserBackends);

export const pack = (network: BareNetwork, options: PackOptions): ReturnType<typeof packOn> =>
  packOn({ backends: browserBackends }, network, options);
