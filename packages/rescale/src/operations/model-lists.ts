// Several models in one report: their paths in a list, and their names side by side.

import { labelOf, shortPaths } from "@rescale/analysis/text";
import {
  BICUBIC_LANCZOS,
  type Catalogue,
  formatModelName,
  idWithHash,
  linksOf,
  type Model,
  type ModelInfo,
  parseModelChain,
  withInfo,
} from "@rescale/core/model";
import type { ModelOption } from "../request/values.ts";
import type { Platform } from "./platform.ts";

/** A list is cut at its commas, which a path may hold too. Pieces that together name a file are joined again. */
export function withWholePaths(platform: Platform, pieces: ModelOption[]): ModelOption[] {
  for (let count = pieces.length; count > 1; count--) {
    const first = pieces.slice(0, count);
    const paths = first.every((piece) => typeof piece === "string") ? [first.join(","), first.join(", ")] : [];
    const path = paths.find((one) => platform.filesOfPackageAt(one).length > 0);
    if (path) return [path, ...withWholePaths(platform, pieces.slice(count))];
  }
  return pieces.length > 1 ? [pieces[0], ...withWholePaths(platform, pieces.slice(1))] : pieces;
}

/** A chain's links, each by itself. */
export function unchained(platform: Platform, given: ModelOption): ModelOption[] {
  if (typeof given !== "string" || platform.filesOfPackageAt(given).length > 0) return [given];
  return linksOf(parseModelChain(given)).map(formatModelName);
}

/**
 * A network takes its names from its file, so they may be another's. Its id then gets the start of its hash, and its title
 * gives way to its path. `given` is what each of the `models` was found by.
 */
export function toldApart(models: Model[], given: ModelOption[], shipped: Catalogue): Model[] {
  const installed = shipped.list().map(({ info }) => info);
  const all = [...models.map(({ info }) => info), ...installed.filter(({ hash }) => !hash)];
  const paths = shortPaths(given.map((one) => (typeof one === "string" ? one : "")));
  return models.map((model, index) => {
    const { id, version, hash, title } = model.info;
    if (!hash || installed.some((info) => info.id === id && info.hash === hash)) return model;
    const others = all.filter((other) => other.hash !== hash);
    const sharesId = (other: ModelInfo): boolean => other.id === id && (other.version === version || !other.hash);
    const sharesLabel = (other: ModelInfo): boolean => labelOf(other) === labelOf(model.info);
    return withInfo(model, {
      id: id === BICUBIC_LANCZOS || others.some(sharesId) ? idWithHash(model.info) : id,
      title: (others.some(sharesLabel) && paths[index]) || title,
    });
  });
}
