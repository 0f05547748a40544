import { once } from "node:events";
import { parentPort, Worker } from "node:worker_threads";
import { RescaleError } from "@rescale/core/support";
import { type Ort, onnxRuntime, type RuntimeRequest, serveRuntime } from "@rescale/onnx";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { whyNoNativeBackend } from "./addons.ts";
import { REASON_FD, workerPath } from "./places.ts";
import { streamEndpoint } from "./stream-endpoint.ts";

async function loadNative(): Promise<Ort> {
  // Otherwise it stores a device id and reports usage: https://github.com/microsoft/onnxruntime/pull/27379
  process.env.ORT_DISABLE_TELEMETRY = "1";
  return import("onnxruntime-node").catch((error: unknown) => {
    throw new RescaleError("backend-unavailable", whyNoNativeBackend(error));
  });
}

let watchdog: Worker | undefined;

async function capProcessMemory(bytes: number): Promise<void> {
  watchdog ??= new Worker(workerPath("watchdog"), { workerData: { reasonFd: REASON_FD, parent: process.ppid } });
  watchdog.postMessage(bytes);
  await once(watchdog, "message");
}

serveRuntime(
  async ({ name, threads }: RuntimeRequest & { threads: number }) =>
    onnxRuntime(await (name === "native" ? loadNative() : import("onnxruntime-web")), name, threads),
  parentPort ? nodeEndpoint(parentPort) : streamEndpoint(process.stdin, process.stdout),
  parentPort ? undefined : capProcessMemory,
);
