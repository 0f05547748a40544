// Once for all workers, or each would build it at the same time.
export { buildForNode as setup } from "../scripts/build.js";
