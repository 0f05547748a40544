export { type OnnxBackendName, onnxRuntime } from "./runtime.ts";
export { runtimeOnThread, serveRuntime, type Thread } from "./thread.ts";
