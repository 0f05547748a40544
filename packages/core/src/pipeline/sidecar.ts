// A stream has no place for a tag, so its rungs' tags go into a sidecar, and each set of weights into a file of its own.

import { z } from "zod";
import type { Catalogue } from "../model/catalogue.ts";
import {
  MAX_SETS,
  MAX_STRETCHES,
  packSet,
  packWeights,
  unpackSet,
  unpackWeights,
  type WeightChange,
} from "../model/weight-change.ts";
import { RescaleError } from "../support/errors.ts";
import { sha256 } from "../support/sha256.ts";
import { parseVersioned } from "../support/versioned-json.ts";
import type { Bytes, Size } from "../video/frame.ts";
import { MAX_RUNGS, SIDECAR_FORMAT, weightsPath } from "./sidecar-layout.ts";
import { readTag, type Tag } from "./tag.ts";
import { TAG_PREFIX } from "./tag-prefix.ts";

const place = z.int().nonnegative();

const rungSchema = z
  .looseObject({
    /** Its URI, as the master playlist has it. It only names the rung, and is never fetched. */
    playlist: z.string(),
    /** Of its decoded frames. */
    width: z.int().positive(),
    height: z.int().positive(),
    /** As in an export, but without `weights`. */
    tag: z.looseObject({}),
    /** The SHA-256 of each set's file. */
    sets: z.array(z.hash("sha256")).max(MAX_SETS),
    stretches: z.array(z.object({ start: place, set: place })).max(MAX_STRETCHES),
  })
  .refine(
    ({ sets, stretches }) =>
      (sets.length === 0 || stretches[0]?.start === 0) &&
      stretches.every(({ start, set }, at) => set < sets.length && start > (stretches[at - 1]?.start ?? -1)),
    "its stretches do not match its sets",
  );

const sidecarSchema = z.looseObject({
  /** The playlist of the lowest rung that restores to the quality at which the top rung plays. */
  cap: z.string().optional(),
  rungs: z.array(rungSchema).min(1).max(MAX_RUNGS),
});

export type Sidecar = z.infer<typeof sidecarSchema>;
export type SidecarRung = z.infer<typeof rungSchema>;

/** A rung's part of a sidecar, and its files of weights by their paths. */
export interface DetachedTag {
  rung: SidecarRung;
  files: Map<string, Bytes>;
  /** Of all those files. */
  weightBytes: number;
}

export function formatSidecar(rungs: SidecarRung[], cap?: string): string {
  return `${JSON.stringify({ format: SIDECAR_FORMAT, cap, rungs })}\n`;
}

export function parseSidecar(text: string, name: string): Sidecar {
  return parseVersioned(text, { readers: [sidecarSchema], invalid: "not-restorable" }, `the sidecar ${name}`);
}

function weightCountOf(tag: Tag | undefined, catalogue: Catalogue, name: string): number {
  const count = tag && catalogue.findByHash(tag, name).restorer.adaptable?.weights;
  if (!count) throw new RescaleError("not-restorable", `${name} carries weights that its model cannot take`);
  return count;
}

/** `comment` is the tag of the rung as an export. */
export async function detachTag(
  comment: string,
  { playlist, width, height }: Size & { playlist: string },
  catalogue: Catalogue,
): Promise<DetachedTag> {
  const { weights, ...tag } = JSON.parse(comment.slice(TAG_PREFIX.length)) as Tag;
  const { sets, stretches } = weights
    ? unpackWeights(weights, weightCountOf(tag, catalogue, playlist), playlist)
    : { sets: [], stretches: [] };
  const packed = sets.map(packSet);
  const hashes = await Promise.all(packed.map(sha256));
  const files = new Map(hashes.map((hash, set) => [weightsPath(hash), packed[set]]));
  const weightBytes = [...files.values()].reduce((bytes, { length }) => bytes + length, 0);
  return { rung: { playlist, width, height, tag, sets: hashes, stretches }, files, weightBytes };
}

/** The rung's tag as an export would hold it, and the bytes that its files of weights take. */
export async function attachWeights(
  { playlist, tag, sets: hashes, stretches }: SidecarRung,
  read: (path: string) => Promise<Bytes>,
  catalogue: Catalogue,
): Promise<{ comment: string; weightBytes: number }> {
  const commentWith = (weights?: string): string => TAG_PREFIX + JSON.stringify({ ...tag, weights });
  const checked = readTag({ comment: commentWith(), name: playlist });
  const sets: WeightChange[] = [];
  let weightBytes = 0;
  for (const hash of hashes) {
    const path = weightsPath(hash);
    const bytes = await read(path);
    if ((await sha256(bytes)) !== hash)
      throw new RescaleError("damaged-export", `the adapted weights in ${path} are damaged`);
    sets.push(unpackSet(bytes, weightCountOf(checked, catalogue, playlist), path));
    weightBytes += bytes.length;
  }
  return { comment: commentWith(sets.length > 0 ? packWeights({ sets, stretches }) : undefined), weightBytes };
}
