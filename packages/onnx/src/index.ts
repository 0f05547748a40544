export { residentGraph } from "./resident.ts";
export { type OnnxBackendName, type Ort, onnxRuntime } from "./runtime.ts";
export { type RuntimeRequest, runtimeOnThread, serveRuntime, type Thread } from "./thread.ts";
