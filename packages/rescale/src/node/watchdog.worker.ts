// Ends onnxruntime's process when it takes too much memory, or its parent has gone. The main thread could not: a run holds it.

import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";

const { reasonFd, parent } = workerData as { reasonFd: number; parent: number };
let cap = Number.POSITIVE_INFINITY;

parentPort?.on("message", (bytes: number) => {
  cap = bytes;
  parentPort?.postMessage("watching");
});

setInterval(() => {
  const isOver = process.memoryUsage.rss() > cap;
  if (!isOver && process.ppid === parent) return;
  try {
    if (isOver) writeSync(reasonFd, "it ran out of memory");
  } finally {
    process.kill(process.pid, "SIGKILL");
  }
}, 10);
