// The form holds models by their short names, which the engine's list of models gives a meaning.

import {
  DEFAULT_FILTER_SCALE,
  isNamed,
  isUpscaler,
  linksOf,
  type ModelInfo,
  type ModelName,
  parseModelChain,
  shortNameOf,
  splitScale,
  whyNotChained,
} from "@rescale/core/model";
import { isFilter } from "@rescale/core/video";

/** The list has the newest version first, and a filter without a scale gets the default one. */
function findListed(given: ModelName, models: ModelInfo[]): ModelInfo | undefined {
  const { scale: named, ...name } = models.some(({ id }) => id === given.id)
    ? given
    : { ...given, ...splitScale(given.id) };
  const found = models.find((info) => isNamed(info, name));
  const scale = named ?? (isFilter(name.id) ? DEFAULT_FILTER_SCALE : undefined);
  if (!found || scale === undefined) return found;
  return scale <= (found.maxScale ?? 0) ? { ...found, scale } : undefined;
}

/** A name's model, or a chain's two in order. Empty unless all are listed, and can be chained. */
export function modelsNamed(text: string | undefined, models: ModelInfo[]): ModelInfo[] {
  const found = text === undefined ? [] : linksOf(parseModelChain(text)).map((name) => findListed(name, models));
  return found.every((info) => info !== undefined) && !(found[1] && whyNotChained(found[0], found[1])) ? found : [];
}

/** The reverse of `modelsNamed`. */
export function nameOfModels([first, second]: ModelInfo[]): string {
  return shortNameOf(second ? { ...second, after: first } : first);
}

const PURPOSES = {
  lossy: "For a lossy codec",
  lossless: "For lossless storage: a lossy codec ruins these",
  temporal: "For half the frame rate",
  upscaler: "For upscaling",
  plain: "Without a network",
};

function purposeOf(info: ModelInfo): keyof typeof PURPOSES {
  const { hash, temporalFactor, trainedFor } = info;
  if (hash === null) return "plain";
  if (isUpscaler(info)) return "upscaler";
  return temporalFactor > 1 ? "temporal" : trainedFor === "lossless" ? "lossless" : "lossy";
}

/** Each group under its heading. */
export function byPurpose(models: ModelInfo[]): [string, ModelInfo[]][] {
  return Object.entries(PURPOSES)
    .map(([purpose, heading]): [string, ModelInfo[]] => [heading, models.filter((info) => purposeOf(info) === purpose)])
    .filter(([, own]) => own.length > 0);
}
