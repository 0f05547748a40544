import type { GraphRuntime } from "@rescale/core";
import type { OnnxBackendName } from "@rescale/onnx";
import { type Remote, wrap } from "comlink";
import type { OnnxWorker } from "./onnx.worker.ts";

interface Thread {
  worker: Worker;
  api: Remote<OnnxWorker>;
  device: Promise<string>;
  crashed: Promise<never>;
}

function startThread(name: OnnxBackendName, gpu?: string): Thread {
  const worker = new Worker(new URL("./onnx.worker.ts", import.meta.url), { type: "module" });
  const api = wrap<OnnxWorker>(worker);
  const crashed = new Promise<never>((_, fail) => {
    worker.onerror = ({ message }) => fail(new Error(`onnxruntime crashed: ${message ?? "it could not be loaded"}`));
  });
  return { worker, api, crashed, device: Promise.race([api.start(name, gpu), crashed]) };
}

/**
 * onnxruntime in a worker of its own. A run on the CPU holds its thread for seconds and cannot be interrupted, so
 * this keeps the engine free to serve the viewer, and a cancel ends the worker.
 */
export async function onnxThread(name: OnnxBackendName, gpu?: string): Promise<GraphRuntime> {
  let thread: Thread | undefined = startThread(name, gpu);
  let graphs = 0;

  function stop(): void {
    thread?.worker.terminate();
    thread = undefined;
  }

  async function call<T>(work: (api: Thread["api"]) => Promise<T>, signal?: AbortSignal): Promise<T> {
    thread ??= startThread(name, gpu);
    const { api, device, crashed } = thread;
    let abort = (): void => {};
    const aborted = new Promise<never>((_, fail) => {
      abort = () => {
        stop();
        fail(signal?.reason);
      };
    });
    signal?.addEventListener("abort", abort);
    try {
      return await Promise.race([device.then(() => work(api)), crashed, aborted]);
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  return {
    name,
    device: await thread.device,
    async load(onnx) {
      const id = graphs++;
      await call((api) => api.load(id, onnx));
      // After a cancel, the new worker has yet to load the graph.
      return (input, signal) => call((api) => api.load(id, onnx).then(() => api.run(id, input)), signal);
    },
    [Symbol.dispose]: stop,
  };
}
