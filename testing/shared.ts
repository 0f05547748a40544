// What a run of the tests is given. docs/architecture.md lists the settings.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const { RESCALE_SHARED, RESCALE_SHORT, RESCALE_OTHER_ADAPTER, VK_ICD_FILENAMES } = process.env;

/** `npm test -- --short`: the longest suites take a part of their cases. */
export const SHORT = Boolean(RESCALE_SHORT);

/** In the suite `adapter`, whose driver has f16 and small bindings. No test may skip there for lack of those. */
export const ON_OTHER_ADAPTER = Boolean(RESCALE_OTHER_ADAPTER) && VK_ICD_FILENAMES === RESCALE_OTHER_ADAPTER;

export const sharedPath = (path) => join(RESCALE_SHARED ?? "", path);

/** Files that are not ours to ship. Their tests skip only without the whole folder, so a wrong path cannot hide them. */
export function hasShared(path) {
  if (!RESCALE_SHARED) return false;
  if (!existsSync(sharedPath(path))) throw new Error(`RESCALE_SHARED names ${RESCALE_SHARED}, which has no ${path}`);
  return true;
}

const LISTING = "data/wild/expected.json";

export const hasWildFiles = hasShared(LISTING);

/** The name and the expected properties of each real-world video. Without them, one entry for a test to skip. */
export function wildFiles() {
  if (!hasWildFiles) return [[`needs $RESCALE_SHARED/${LISTING}`, {}]];
  return Object.entries(JSON.parse(readFileSync(sharedPath(LISTING), "utf8"))).filter(([, { frames }]) => frames > 0);
}
