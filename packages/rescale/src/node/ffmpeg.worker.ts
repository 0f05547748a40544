// A thread of ffmpeg.wasm, dressed up as the web worker that it was built for: a command's, or one that a command starts.

import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { availableParallelism } from "node:os";
import { type MessagePort, parentPort, Worker, workerData } from "node:worker_threads";
import { type Access, type Command, runCommand } from "@rescale/ffmpeg/wasm";

const port = parentPort as MessagePort;
const data: Command<string> | string = workerData;

const globals = {
  self: globalThis,
  location: new URL(import.meta.url),
  navigator: { hardwareConcurrency: availableParallelism() },
  postMessage: (message: unknown) => port.postMessage(message),
};
for (const [name, value] of Object.entries(globals)) Object.defineProperty(globalThis, name, { value });

function open(path: string, flags: "r" | "w+"): Access {
  const file = openSync(path, flags);
  return {
    size: fstatSync(file).size,
    read: (target, at) => readSync(file, target, 0, target.length, at),
    write: (bytes, at) => writeSync(file, bytes, 0, bytes.length, at),
    close: () => closeSync(file),
  };
}

if (typeof data === "string") {
  await import(/* @vite-ignore */ data);
  port.on("message", (message) => self.onmessage?.(new MessageEvent("message", { data: message })));
} else {
  await runCommand(data, {
    tell: (notice, transfer) => port.postMessage(notice, transfer),
    openInput: (path) => open(path, "r"),
    openOutput: async (path) => open(path, "w+"),
    spawn: (url, onMessage) => new Worker(new URL(import.meta.url), { workerData: url }).on("message", onMessage),
  });
}
