export { nodeBackends, nodeRuntimes } from "./backends.ts";
export { datasetAt } from "./dataset.ts";
export { Output } from "./output.ts";
export { SCRIPTS, SITE } from "./places.ts";
export { platform } from "./platform.ts";
