// The latest round trips of each source, so that a change of settings repeats only what it changes.

import { chainOf, identityOf } from "@rescale/core/model";
import type { Method } from "@rescale/core/pipeline";
import { CachedRoundTrip, type Role } from "./cached-round-trip.ts";
import type { CachedSource } from "./cached-source.ts";

const KEPT = 12;

const recent = new WeakMap<CachedSource, { fileKey: string; key: string; roundTrip: CachedRoundTrip }[]>();

interface Use {
  border: number;
  role: Role;
  /** Of the spans that it will be scored in. */
  spanLength: number;
  keepLocation?: boolean;
}

export function recallRoundTrip(
  source: CachedSource,
  method: Method,
  { border, role, spanLength, keepLocation = false }: Use,
): CachedRoundTrip {
  const { info } = method.model;
  const fileKey = JSON.stringify([
    identityOf(chainOf(info)),
    info.blur,
    method.encoding,
    role === "chosen" && [keepLocation],
  ]);
  const key = JSON.stringify([fileKey, info.seed, info.superseded, border, role, spanLength]);
  const entries = recent.get(source) ?? [];
  const file = entries.find((entry) => entry.fileKey === fileKey && entry.roundTrip.file)?.roundTrip.file;
  const roundTrip =
    entries.find((entry) => entry.key === key)?.roundTrip ?? new CachedRoundTrip(source, method, border, role, file);
  recent.set(source, [{ fileKey, key, roundTrip }, ...entries.filter((entry) => entry.key !== key)].slice(0, KEPT));
  return roundTrip;
}
