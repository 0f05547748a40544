// What a ladder is asked to be, and where its finished parts wait.

import type { EncoderSettings } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import type { Effort } from "../plan/effort.ts";

export const USUAL_LADDER = { codec: "h264", targetVmaf: 93, keyint: 2, audio: 128_000 } as const;

export interface LadderRequest {
  /** Of the top rung, in any player. */
  targetVmaf: number;
  /** Either list fixes the rungs, from the top down. Where both are given, they have one length. */
  scales?: number[];
  bitrates?: number[];
  /** Its `maxrate` caps every rung. */
  settings: EncoderSettings & { keyint: number };
  effort: Effort;
  network: Model;
}

/** A rung that is still to be made. Without a scale, it gets the best one for its bitrate. */
export interface Step {
  bitrate: number;
  scale?: number;
}

/** What a step is called on a command line, as in `1500k`. */
export const nameOfStep = ({ bitrate }: Step): string => `${bitrate / 1000}k`;

/** Keeps finished work, so that it outlives a stop. A record is plain data, beside the video that its `file` may hold. */
export interface Shelf {
  recall<Record extends object>(name: string): Promise<Record | undefined>;
  /** Gives the record with its `file` in the new place. */
  keep<Record extends object>(name: string, record: Record): Promise<Record>;
}

export async function once<Record extends object>(
  shelf: Shelf,
  name: string,
  make: () => Promise<Record>,
): Promise<Record> {
  return (await shelf.recall<Record>(name)) ?? (await shelf.keep(name, await make()));
}
