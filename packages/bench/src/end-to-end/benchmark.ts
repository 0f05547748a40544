import type { Browser } from "@playwright/test";
import type { Effort } from "@rescale/analysis/plan";
import type { Exit } from "@rescale/core/model";
import type * as Library from "@rescale/library";
import type { Kept } from "./kept.ts";
import type { Codec } from "./plain.ts";
import type { Workbench } from "./workbench.ts";

/** What `scripts/bench.js` builds or finds. */
export interface Tools {
  library: typeof Library;
  /** Builds the studio and the player into `dist`, and starts Chromium. */
  startBrowser(options: { software: boolean }): Promise<Browser>;
}

export interface Setup extends Tools {
  bench: Workbench;
  clips: string[];
  /** Whether `--only` takes the row of this name. */
  isWanted(name: string): boolean;
  /** CRFs or kbit/s, in place of the benchmark's own. */
  levels?: number[];
  codec: Codec;
  effort: Effort;
  /** The network's exits to restore with. */
  exits: Exit[];
  /** VMAF scores one frame in so many, or none if this is 0. */
  vmaf: number;
  kept: Kept;
  /** For `rescale down`, or `rescale ladder`. */
  flags: string[];
  /** The folder of another clone. */
  peer?: string;
  screenshots?: string;
  software: boolean;
  /** Only prove that the benchmark works. `clips` is then one tiny clip, and the figures mean nothing. */
  short: boolean;
}

/** Gives the lines of a Markdown table, each as soon as it is measured. */
export type Benchmark = (setup: Setup) => AsyncIterable<string>;
