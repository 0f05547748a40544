// Several inputs are worked on side by side, each worker in a process of its own, since much of the work is JavaScript.

import type { Progress } from "@rescale/core/pipeline";
import type { Request } from "@rescale/library/request";

/** What a command does with each input, as plain data. */
export type Work =
  | { operation: "shrink"; firstOutput: string; options: Request<"shrink"> }
  | { operation: "restore"; firstOutput: string; options: Request<"restore"> }
  | { operation: "evaluate"; options: Request<"evaluate"> };

export interface WorkerRequest {
  work: Work;
  /** The worker's share. */
  cores: number;
  input: string;
  output: string;
}

export type WorkerMessage = { progress: Progress } | { note: string } | { result: unknown } | { failure: string };
