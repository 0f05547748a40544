export { baselinesFor, borderFor, comparableModels, lanczosScaleFor, plainRestorerFor } from "./baselines.ts";
