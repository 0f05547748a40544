// onnxruntime on a thread of its own. A run on the CPU holds its thread for seconds and cannot be interrupted, so
// this keeps the caller free to serve the viewer or hear Ctrl-C, and a cancel ends the thread.

import type { GraphRuntime, LoadedGraph, Pictures, SideInput, Tensors } from "@rescale/core/backend";
import { type ErrorCode, messageOf, RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { type Endpoint, expose, type Remote, transfer, wrap } from "comlink";
import type { OnnxBackendName } from "./runtime.ts";
import { capWasmMemory } from "./wasm-memory.ts";

/** A web worker, a Node worker or a process that calls `serveRuntime`. */
export interface Thread {
  endpoint: Endpoint;
  onCrash(listener: (reason: string) => void): void;
  terminate(): void;
}

/** What the thread needs to start its runtime. Each platform adds what tells it where onnxruntime is. */
export interface RuntimeRequest {
  name: OnnxBackendName;
  /** The GPU's description, for `ort-webgpu`. */
  gpu?: string;
}

/** An error that crosses threads keeps only its message, so a code travels as a plain reply. */
type Reply<T> = { value: T } | { code: ErrorCode; message: string };

interface Service<Request = RuntimeRequest> {
  start(request: Request): Promise<Reply<string>>;
  load(id: number, onnx: Bytes, maxBytes?: number): Promise<Reply<void>>;
  run(id: number, input: Pictures, sideInputs?: SideInput[]): Promise<Reply<Pictures>>;
  compute(id: number, inputs: Tensors): Promise<Reply<Tensors>>;
  release(id: number): void;
}

async function reply<T>(work: () => Promise<T>, otherwise: ErrorCode): Promise<Reply<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { code: error instanceof RescaleError ? error.code : otherwise, message: messageOf(error) };
  }
}

export function serveRuntime<Request extends RuntimeRequest>(
  create: (request: Request) => Promise<GraphRuntime>,
  endpoint?: Endpoint,
  capMemory: (bytes: number) => Promise<void> = capWasmMemory,
): void {
  let runtime: GraphRuntime;
  const graphs: LoadedGraph[] = [];
  // A cancel ends the whole thread.
  const { signal } = new AbortController();
  const service: Service<Request> = {
    start: (request) =>
      reply(async () => {
        runtime = await create(request);
        return runtime.device;
      }, "backend-unavailable"),
    load: (id, onnx, maxBytes) =>
      reply(async () => {
        if (maxBytes) await capMemory(maxBytes);
        graphs[id] = await runtime.load(onnx);
      }, "invalid-model"),
    async run(id, input, sideInputs) {
      const output = await reply(() => graphs[id].run(input, signal, sideInputs), "internal");
      return transfer(output, "value" in output ? output.value.frames.map(({ buffer }) => buffer) : []);
    },
    compute: (id, inputs) => reply(() => graphs[id].compute(inputs, signal), "internal"),
    release(id) {
      graphs[id]?.[Symbol.dispose]();
      delete graphs[id];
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
    request: RuntimeRequest,
  ) {
    this.service = wrap<Service>(thread.endpoint);
    thread.onCrash((reason) => this.end(new RescaleError("backend-lost", `onnxruntime crashed: ${reason}`)));
    this.device = this.whileAlive(this.service.start(request));
    this.device.catch((error) => this.end(error));
  }

  get isAlive(): boolean {
    return !this.#ended.signal.aborted;
  }

  async whileAlive<T>(pending: Promise<Reply<T>>): Promise<T> {
    const { signal } = this.#ended;
    const answer = await new Promise<Reply<T>>((resolve, reject) => {
      signal.throwIfAborted();
      const fail = (): void => reject(signal.reason);
      signal.addEventListener("abort", fail);
      pending.then(resolve, reject).finally(() => signal.removeEventListener("abort", fail));
    });
    if ("value" in answer) return answer.value;
    throw new RescaleError(answer.code, answer.message);
  }

  end(reason?: unknown): void {
    this.thread.terminate();
    this.#ended.abort(reason);
  }
}

export async function runtimeOnThread<Request extends RuntimeRequest>(
  spawn: () => Thread,
  request: Request,
): Promise<GraphRuntime> {
  let connection = new Connection(spawn(), request);
  let graphs = 0;

  return {
    name: request.name,
    device: await connection.device,
    async load(onnx, _allowsHalf, limits) {
      const id = graphs++;
      async function call<T>(signal: AbortSignal, ask: (service: Remote<Service>) => Promise<Reply<T>>): Promise<T> {
        signal.throwIfAborted();
        if (!connection.isAlive) connection = new Connection(spawn(), request);
        const stop = (): void => connection.end(signal.reason);
        signal.addEventListener("abort", stop);
        try {
          await connection.device;
          // After a cancel there is a new thread, which has yet to load the graph.
          const loading =
            connection.loaded.get(id) ?? connection.whileAlive(connection.service.load(id, onnx, limits?.bytes));
          connection.loaded.set(id, loading);
          await loading;
          return await connection.whileAlive(ask(connection.service));
        } finally {
          signal.removeEventListener("abort", stop);
        }
      }
      await call(limits?.signal ?? new AbortController().signal, async () => ({ value: undefined }));
      return {
        run: (input, signal, sideInputs) => call(signal, (service) => service.run(id, input, sideInputs)),
        compute: (inputs, signal) => call(signal, (service) => service.compute(id, inputs)),
        [Symbol.dispose]() {
          if (connection.isAlive && connection.loaded.delete(id)) void connection.service.release(id);
        },
      };
    },
    [Symbol.dispose]: () => connection.end(),
  };
}
