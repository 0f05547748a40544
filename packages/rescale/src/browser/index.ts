export { packOn } from "../operations/pack.ts";
export { VERSION } from "../version.ts";
export { browserBackends, browserRuntimes } from "./backends.ts";
export { type ClipInput, openInput } from "./input.ts";
export { browserMedia, warmFfmpeg } from "./media.ts";
export { shippedModels } from "./packages.ts";
export { openSync, type SyncFile, scratchFile } from "./scratch.ts";
export { withServedEncoder } from "./served-encoder.ts";
