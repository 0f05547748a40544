// Several inputs are worked on side by side, each lane in a process of its own, since much of the work is JavaScript.

import type { Progress } from "@rescale/core/pipeline";
import type { Request } from "@rescale/library/request";

/** What a command does with each input, as plain data. */
export type Work =
  | { operation: "shrink"; firstOutput: string; options: Request<"shrink"> }
  | { operation: "restore"; firstOutput: string; options: Request<"restore"> }
  | { operation: "evaluate"; options: Request<"evaluate"> };

export interface Order {
  work: Work;
  /** The lane's share. */
  cores: number;
  input: string;
  output: string;
}

export type LaneMessage = { progress: Progress } | { note: string } | { result: unknown } | { failure: string };
