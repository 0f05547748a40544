import { listInWords } from "@rescale/analysis/text";
import { optionError } from "@rescale/core/support";
import type { StoredLadder, StoredRung } from "./platform.ts";

/** By its name, or else the best of that height. Without either, the top one. */
export function chooseRung({ rungs }: StoredLadder, wanted?: string | number): StoredRung {
  const chosen = wanted === undefined ? rungs[0] : rungs.find(({ name, height }) => [name, height].includes(wanted));
  if (chosen) return chosen;
  const names = listInWords(rungs.map(({ name }) => name));
  throw optionError((option) => `${option("rung", wanted)} is not in the ladder, whose rungs are ${names}`);
}

export const rungNeedsPlaylist = (): Error =>
  optionError((option) => `${option("rung")} is for a playlist, such as master.m3u8`);
