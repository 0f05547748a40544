// Files that are not ours to ship. A test that needs missing ones is defined all the same, so that it reports a skip.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const SHARED = process.env.RESCALE_SHARED;

export const sharedPath = (path) => join(SHARED ?? "", path);
export const hasShared = (path) => Boolean(SHARED) && existsSync(sharedPath(path));

const LISTING = "data/wild/expected.json";

export const hasWildFiles = hasShared(LISTING);

/** The name and the expected properties of each real-world video. Without them, one entry for a test to skip. */
export function wildFiles() {
  if (!hasWildFiles) return [[`needs $RESCALE_SHARED/${LISTING}`, {}]];
  return Object.entries(JSON.parse(readFileSync(sharedPath(LISTING), "utf8"))).filter(([, { frames }]) => frames > 0);
}
