// onnxruntime on a thread of its own. A run on the CPU holds its thread for seconds and cannot be interrupted, so
// this keeps the caller free to serve the viewer or hear Ctrl-C, and a cancel ends the thread.

import { BackendLost, type Bytes, type GraphRuntime, type Pictures, type Plane } from "@rescale/core";
import { type Endpoint, expose, type Remote, transfer, wrap } from "comlink";
import type { OnnxBackendName } from "./runtime.ts";

/** A web worker or a Node worker that calls `serveRuntime`. */
export interface Thread {
  endpoint: Endpoint;
  onCrash(listener: (reason: string) => void): void;
  terminate(): void;
}

interface Service {
  start(name: OnnxBackendName, gpu?: string): Promise<string>;
  load(id: number, onnx: Bytes): Promise<void>;
  run(id: number, input: Pictures, planes?: Plane[]): Promise<Pictures>;
}

export function serveRuntime(
  create: (name: OnnxBackendName, gpu?: string) => Promise<GraphRuntime>,
  endpoint?: Endpoint,
): void {
  let runtime: GraphRuntime;
  const graphs: Awaited<ReturnType<GraphRuntime["load"]>>[] = [];
  const service: Service = {
    async start(name, gpu) {
      runtime = await create(name, gpu);
      return runtime.device;
    },
    async load(id, onnx) {
      graphs[id] = await runtime.load(onnx);
    },
    async run(id, input, planes) {
      const output = await graphs[id](input, new AbortController().signal, planes);
      return transfer(
        output,
        output.frames.map(({ buffer }) => buffer),
      );
    },
  };
  expose(service, endpoint);
}

/** One thread's life. Once it has ended, every call to it fails. */
class Connection {
  readonly service: Remote<Service>;
  readonly device: Promise<string>;
  readonly loaded = new Map<number, Promise<void>>();
  readonly #ended = new AbortController();

  constructor(
    private readonly thread: Thread,
    name: OnnxBackendName,
    gpu?: string,
  ) {
    this.service = wrap<Service>(thread.endpoint);
    thread.onCrash((reason) => this.end(new BackendLost(`onnxruntime crashed: ${reason}`)));
    this.device = this.whileAlive(this.service.start(name, gpu));
  }

  get isAlive(): boolean {
    return !this.#ended.signal.aborted;
  }

  whileAlive<T>(reply: Promise<T>): Promise<T> {
    const { signal } = this.#ended;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const fail = (): void => reject(signal.reason);
      signal.addEventListener("abort", fail);
      reply.then(resolve, reject).finally(() => signal.removeEventListener("abort", fail));
    });
  }

  end(reason?: unknown): void {
    this.thread.terminate();
    this.#ended.abort(reason);
  }
}

export async function runtimeOnThread(spawn: () => Thread, name: OnnxBackendName, gpu?: string): Promise<GraphRuntime> {
  let connection = new Connection(spawn(), name, gpu);
  let graphs = 0;

  /** After a cancel there is a new thread, which has yet to load the graph. */
  async function ready(id: number, onnx: Bytes): Promise<void> {
    await connection.device;
    const loading = connection.loaded.get(id) ?? connection.whileAlive(connection.service.load(id, onnx));
    connection.loaded.set(id, loading);
    await loading;
  }

  return {
    name,
    device: await connection.device,
    async load(onnx) {
      const id = graphs++;
      await ready(id, onnx);
      return async (input, signal, planes) => {
        if (!connection.isAlive) connection = new Connection(spawn(), name, gpu);
        const stop = (): void => connection.end(signal.reason);
        signal.addEventListener("abort", stop);
        try {
          await ready(id, onnx);
          return await connection.whileAlive(connection.service.run(id, input, planes));
        } finally {
          signal.removeEventListener("abort", stop);
        }
      };
    },
    [Symbol.dispose]: () => connection.end(),
  };
}
