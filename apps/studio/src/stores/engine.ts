import { onCrash } from "@rescale/library/browser/crash";
import { type Remote, wrap } from "comlink";
import type { EngineWorker } from "../engine/engine.worker.ts";
import type { Status } from "../engine/protocol.ts";

/** What a call to a worker that has crashed fails with. The crash is told apart from it. */
export class EngineCrashed extends Error {}

export const engineEvents = { onStatus(_status: Status): void {}, onCrash(_reason: string): void {} };

type Call = (part: string, method: string, args: unknown[]) => Promise<unknown>;

function connect() {
  const worker = new Worker(new URL("../engine/engine.worker.ts", import.meta.url), { type: "module" });
  const waiting = new Set<(error: Error) => void>();
  worker.addEventListener(
    "message",
    ({ data }: MessageEvent<{ status?: Status }>) => data.status && engineEvents.onStatus(data.status),
  );
  onCrash(worker, (reason) => {
    worker.terminate();
    connection = undefined;
    for (const fail of waiting) fail(new EngineCrashed());
    engineEvents.onCrash(reason);
  });
  return { remote: wrap<Call>(worker), waiting };
}

let connection: ReturnType<typeof connect> | undefined;

/** The first call starts the worker, and so does the first after a crash. */
const call: Call = (part, method, args) => {
  connection ??= connect();
  const { remote, waiting } = connection;
  return new Promise((resolve, reject) => {
    waiting.add(reject);
    remote(part, method, args)
      .then(resolve, reject)
      .finally(() => waiting.delete(reject));
  });
};

function remotePart(part: string): object {
  return new Proxy(
    {},
    {
      get:
        (_, method: string) =>
        (...args: unknown[]) =>
          call(part, method, args),
    },
  );
}

export const engine = new Proxy({} as { [Part in keyof EngineWorker]: Remote<EngineWorker[Part]> }, {
  get: (_, part: string) => remotePart(part),
});
