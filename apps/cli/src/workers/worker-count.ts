import { availableParallelism, totalmem } from "node:os";
import type { BackendProvider } from "@rescale/core/backend";

/** What a network takes for a group of 1080p frames, with room to spare. */
const BYTES_PER_WORKER = 3e9;

/** A GPU gets one worker, since several would share its memory. */
async function takesGpu(choice: string, providers: BackendProvider[]): Promise<boolean> {
  for (const { name, onGpu, suitsAuto } of providers) {
    if (onGpu && (choice === "auto" ? await suitsAuto() : choice === name)) return true;
  }
  return false;
}

/** How many inputs to work on at once, and the cores that each may use. */
export async function workerCount(
  inputs: number,
  choice: string,
  providers: BackendProvider[],
): Promise<{ workers: number; cores: number }> {
  const all = availableParallelism();
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const most = Math.min(inputs, all, Math.floor(memory / BYTES_PER_WORKER));
  const workers = most > 1 && !(await takesGpu(choice, providers)) ? most : 1;
  // Twice its share, since workers wait for ffmpeg in turn, and the last one runs alone.
  return { workers, cores: Math.min(all, Math.ceil((2 * all) / workers)) };
}
