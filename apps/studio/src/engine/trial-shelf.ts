// The latest trials of each source, so that a change of settings repeats only what it changes.

import type { Method } from "@rescale/core";
import type { Source } from "./source.ts";
import { Trial } from "./trial.ts";

const KEPT_TRIALS = 12;

const shelves = new WeakMap<Source, { fileKey: string; key: string; trial: Trial }[]>();

/** `spanLength` is that of the spans that it will be scored in. */
export function recallTrial(
  source: Source,
  method: Method,
  border: number,
  role: Trial["role"],
  spanLength: number,
): Trial {
  const { id, hash, spatialFactor, blur, seed } = method.model.info;
  const fileKey = JSON.stringify([id, hash, spatialFactor, blur, method.settings, role === "chosen"]);
  const key = JSON.stringify([fileKey, seed, border, role, spanLength]);
  const shelf = shelves.get(source) ?? [];
  const file = shelf.find((kept) => kept.fileKey === fileKey && kept.trial.file)?.trial.file;
  const trial = shelf.find((kept) => kept.key === key)?.trial ?? new Trial(source, method, border, role, file);
  shelves.set(source, [{ fileKey, key, trial }, ...shelf.filter((kept) => kept.key !== key)].slice(0, KEPT_TRIALS));
  return trial;
}
