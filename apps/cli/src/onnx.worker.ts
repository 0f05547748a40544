import { availableParallelism } from "node:os";
import { type MessagePort, parentPort } from "node:worker_threads";
import { onnxRuntime, serveRuntime } from "@rescale/onnx";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import * as ort from "onnxruntime-web";

const MAX_THREADS = 16;

const threads = Math.min(MAX_THREADS, availableParallelism());
serveRuntime(async (name) => onnxRuntime(ort, name, threads), nodeEndpoint(parentPort as MessagePort));
