import { RescaleError } from "@rescale/core/support";
import type { CachedSource } from "./cached-source.ts";
import type { Settings } from "./protocol.ts";

/** The full-size clip that results are scored against, with its settings. A small video has none. */
export interface Reference {
  source: CachedSource;
  settings: Settings;
}

export function required(reference: Reference | undefined): Reference {
  if (reference) return reference;
  throw new RescaleError("invalid-input", "this needs a full-size clip, and a small video has none");
}
