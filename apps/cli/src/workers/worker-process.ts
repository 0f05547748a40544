import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import type { Progress } from "@rescale/core/pipeline";
import type { WorkerMessage, WorkerRequest } from "./protocol.ts";

export interface WorkerListener {
  onProgress(progress: Progress): void;
  onNote(note: string): void;
}

/** A process that takes one input at a time. One that has died is started again for the next. */
export class WorkerProcess implements AsyncDisposable {
  #child?: ChildProcess;

  run(request: WorkerRequest, { onProgress, onNote }: WorkerListener): Promise<unknown> {
    if (!this.#child?.connected) this.#child = fork(new URL("./batch.worker.js", import.meta.url), { execArgv: [] });
    const child = this.#child.removeAllListeners("message").removeAllListeners("exit");
    return new Promise((resolve, reject) => {
      child.on("message", (message: WorkerMessage) => {
        if ("progress" in message) onProgress(message.progress);
        else if ("note" in message) onNote(message.note);
        else if ("result" in message) resolve(message.result);
        else reject(new Error(message.failure));
      });
      child.on("exit", (_, signal) =>
        reject(
          new Error(
            signal === "SIGKILL" ? "its process was killed, most likely for lack of memory" : "its process ended",
          ),
        ),
      );
      child.send(request, (error) => error && reject(error));
    });
  }

  /** Waits until the process has removed its unfinished files. */
  async [Symbol.asyncDispose](): Promise<void> {
    const child = this.#child?.removeAllListeners("message").removeAllListeners("exit");
    if (!child?.connected) return;
    child.disconnect();
    await once(child, "exit");
  }
}
