import type { BenchRow } from "@rescale/bench";
import { onCrash } from "@rescale/library/browser/crash";
import { create } from "zustand";
import type { BenchMessage } from "../engine/bench.worker.ts";
import { engine } from "./engine.ts";
import { useSession } from "./session.ts";

interface Bench {
  shown: boolean;
  worker?: Worker;
  rows: BenchRow[];
  table: string[][];
  error?: string;
}

export const useBench = create<Bench>(() => ({ shown: false, rows: [], table: [] }));

export function stopBench(error?: string): void {
  useBench.getState().worker?.terminate();
  useBench.setState({ worker: undefined, error });
}

/** The open clip's work is cancelled, or it would slow what is timed. */
export function startBench(names: string[]): void {
  if (useSession.getState().status.activity === "working") void engine.scheduler.cancel();
  const worker = new Worker(new URL("../engine/bench.worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<BenchMessage>) =>
    "rows" in data ? useBench.setState(data) : stopBench("error" in data ? data.error : undefined);
  onCrash(worker, (reason) => stopBench(`the benchmark crashed: ${reason}`));
  worker.postMessage(names);
  useBench.setState({ worker, rows: [], table: [], error: undefined });
}
