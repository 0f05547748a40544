import { availableParallelism, totalmem } from "node:os";
import type { BackendProvider } from "@rescale/core/backend";

/** What a network takes for a group of 1080p frames, with room to spare. */
const BYTES_FOR_A_LANE = 3e9;

/** A GPU is one, and its memory is not to be shared. */
async function takesGpu(choice: string, providers: BackendProvider[]): Promise<boolean> {
  for (const { name, onGpu, suitsAuto } of providers) {
    if (onGpu && (choice === "auto" ? await suitsAuto() : choice === name)) return true;
  }
  return false;
}

/** How many inputs to work on at once, and the cores that each may use. */
export async function laneCount(
  inputs: number,
  choice: string,
  providers: BackendProvider[],
): Promise<{ lanes: number; cores: number }> {
  const all = availableParallelism();
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const most = Math.min(inputs, all, Math.floor(memory / BYTES_FOR_A_LANE));
  const lanes = most > 1 && !(await takesGpu(choice, providers)) ? most : 1;
  // Twice its share, since lanes wait for ffmpeg in turn, and the last one runs alone.
  return { lanes, cores: Math.min(all, Math.ceil((2 * all) / lanes)) };
}
