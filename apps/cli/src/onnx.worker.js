import { availableParallelism } from "node:os";
import { parentPort } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import * as ort from "onnxruntime-web";
import { tsImport } from "tsx/esm/api";

const MAX_THREADS = 16;

// A worker inherits no module hooks, which is why this file is not TypeScript.
const { onnxRuntime, serveRuntime } = await tsImport("@rescale/onnx", { parentURL: import.meta.url, tsconfig: false });
const threads = Math.min(MAX_THREADS, availableParallelism());
serveRuntime(async (name) => onnxRuntime(ort, name, threads), nodeEndpoint(parentPort));
