// The latest round trips of each source, so that a change of settings repeats only what it changes.

import type { Match } from "@rescale/analysis/measure";
import { DEFAULT_EFFORT, type Effort, type Plan } from "@rescale/analysis/plan";
import type { Encoding } from "@rescale/core/media";
import { chainOf, identityOf, type ModelInfo } from "@rescale/core/model";
import type { Method } from "@rescale/core/pipeline";
import { keyOf } from "@rescale/library/request";
import { CachedRoundTrip, type Learnt, type Role } from "./cached-round-trip.ts";
import type { CachedSource } from "./cached-source.ts";
import type { Settings } from "./protocol.ts";

const KEPT = 12;

const recent = new WeakMap<CachedSource, { fileKey: string; key: string; roundTrip: CachedRoundTrip }[]>();

/** The last fit's file, which encoding at its bitrate would not make again byte for byte. */
const fitted = new WeakMap<CachedSource, { fileKey: string; file: Blob }>();

/** By the key of the stream. Learning takes long, so it outlasts any number of other settings. */
const lessons = new WeakMap<CachedSource, Map<string, Learnt>>();

function learntOn(source: CachedSource, streamKey: string): Learnt {
  const all = lessons.get(source) ?? new Map<string, Learnt>();
  const learnt = all.get(streamKey) ?? {};
  lessons.set(source, all.set(streamKey, learnt));
  return learnt;
}

/** The weights stay, for the next round trip to go on from. */
export function forgetFilesOf(source: CachedSource, learnt: Learnt): void {
  learnt.plan = undefined;
  recent.set(source, recent.get(source)?.filter(({ roundTrip }) => roundTrip.learnt !== learnt) ?? []);
}

interface Use {
  /** Those that it adapts with, and that its file is packed with if it is exported. */
  settings?: Settings;
  border: number;
  vmaf?: boolean;
  role: Role;
  /** Of the spans that it will be scored in. */
  spanLength: number;
  /** For a baseline that has been encoded to another method's bytes. */
  match?: Match<Blob>;
}

/** A baseline has a method and an encoding of its own, so these stand for their parts of the request. */
function fileKeyOf(
  info: ModelInfo,
  encoding: Encoding,
  effort: Effort = DEFAULT_EFFORT,
  packedWith?: Settings,
): string {
  const { blur, adapt } = info.settings;
  const method = keyOf({ model: identityOf(chainOf(info)), blur, adapt, effort: adapt ? effort : undefined }, [
    "method",
  ]);
  return JSON.stringify([method, encoding, packedWith && keyOf(packedWith, ["packing"])]);
}

export function rememberFit(opened: CachedSource, { method, file }: Plan<Blob>, settings: Settings): void {
  if (!method) return;
  const source = opened.convertedFor(method.encoding, settings);
  const fileKey = fileKeyOf(method.model, method.encoding, settings.effort, settings);
  fitted.set(source, { fileKey, file });
  recent.set(source, recent.get(source)?.filter((entry) => entry.fileKey !== fileKey) ?? []);
}

export function recallRoundTrip(source: CachedSource, method: Method, use: Use): CachedRoundTrip {
  const { settings, border, vmaf = false, role, spanLength, match } = use;
  const { info } = method;
  const effort = settings?.effort;
  const fileKey = fileKeyOf(info, method.encoding, effort, role === "chosen" ? settings : undefined);
  const key = JSON.stringify([
    fileKey,
    info.settings.seed,
    info.superseded,
    border,
    vmaf,
    role,
    spanLength,
    match?.neighbour.bytes,
  ]);
  const entries = recent.get(source) ?? [];
  const files = [fitted.get(source), ...entries.map((entry) => ({ ...entry, file: entry.roundTrip.file }))];
  const file = files.find((entry) => entry?.fileKey === fileKey && entry.file)?.file;
  const roundTrip =
    entries.find((entry) => entry.key === key)?.roundTrip ??
    new CachedRoundTrip(
      source,
      method,
      { border, vmaf, effort, file: match?.file ?? file, neighbour: match?.neighbour },
      role,
      learntOn(source, fileKeyOf(info, method.encoding, effort)),
    );
  recent.set(source, [{ fileKey, key, roundTrip }, ...entries.filter((entry) => entry.key !== key)].slice(0, KEPT));
  return roundTrip;
}
