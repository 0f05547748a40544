// How the outcome of adapting stands in a file's tag.

import { filterModel, type Model } from "@rescale/core/model";
import { bytesOfWeights, type Restoring, type Tag, tagNames } from "@rescale/core/pipeline";
import type { Adaptation } from "./fine-tuning.ts";

/** The network that restores a file, and the bytes of its weights. */
export interface Carried {
  choice: "adapted" | "generic" | "none";
  bytes: number;
}

/** A file that is best without a network is a plain Lanczos export. */
export function restoringFor(
  model: Model,
  { choice, weights }: Pick<Adaptation, "choice" | "weights">,
): Model & Restoring {
  if (choice === "none") return filterModel("lanczos", model.info.scale);
  return { ...model, weights };
}

/** For a file that `model` was adapted to. */
export function carriedBy(tag: Tag, { info }: Model): Carried {
  if (tag.weights !== undefined) return { choice: "adapted", bytes: bytesOfWeights(tag.weights) };
  return { choice: tagNames(tag, info) ? "generic" : "none", bytes: 0 };
}
