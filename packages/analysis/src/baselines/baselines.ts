// What a model is compared with, and on which pixels.

import { type Encoding, isLossy } from "@rescale/core/media";
import {
  BLEND,
  bicubicLanczos,
  type Catalogue,
  chain,
  FULL_SIZE,
  filterModel,
  hasRestorer,
  hasWeights,
  isUpscaler,
  MINTERPOLATE,
  type Model,
  type Reduction,
  withInfo,
} from "@rescale/core/model";
import { type Filter, isFilter } from "@rescale/core/video";

/** A model is compared with Lanczos at its own scale, or at 2 if it keeps the size. */
export function lanczosScaleFor({ scale }: Reduction): number {
  return scale > 1 ? scale : 2;
}

/** Every installed model that restores, with each filter at every scale that is some model's baseline. */
export function comparableModels(catalogue: Catalogue): Model[] {
  const scales = new Set(catalogue.list().map(({ info }) => lanczosScaleFor(info)));
  const models = catalogue.list([...scales].sort()).filter(({ info }) => hasRestorer(info));
  const ofUpscalers = new Set(models.flatMap(({ info }) => (isUpscaler(info) ? info.scale : [])));
  return [...models, ...[...ofUpscalers].sort().map(bicubicLanczos)];
}

/** The plain methods for a reduction. Without a lossy codec, full size is the source itself and says nothing. */
export function plainMethodsFor(reduction: Reduction, lossy: boolean): Model[] {
  const fullSize = lossy ? [FULL_SIZE] : [];
  if (reduction.temporalFactor > 1 && reduction.scale === 1) return [BLEND, MINTERPOLATE, ...fullSize];
  const filters: Filter[] = lossy ? ["lanczos"] : ["lanczos", "bicubic"];
  return [...filters.map((filter) => filterModel(filter, lanczosScaleFor(reduction))), ...fullSize];
}

/**
 * What a model's result stands beside. Lanczos enlarges an upscaler's own small video. Through a lossy codec it also
 * shrinks for itself, since that may be the best plain encode.
 */
export function baselinesFor({ info }: Model, encoding: Encoding): Model[] {
  const { blur } = info.settings;
  const blurred = (model: Model): Model => withInfo(model, { settings: { blur } });
  const plain = plainMethodsFor(info, isLossy(encoding))
    .filter((baseline) => info.after || baseline.info.id !== info.id)
    .map((baseline) => (isFilter(baseline.info.id) ? blurred(baseline) : baseline));
  if (!isUpscaler(info)) return plain;
  const lanczos = blurred(bicubicLanczos(info.scale));
  if (isLossy(encoding)) return [...plain, lanczos];
  // With a blur, any lossless filter makes that small video.
  return blur === undefined ? [lanczos, filterModel("bicubic", info.scale)] : plain;
}

/**
 * The models of one table, and their baselines. Upscalers of a scale share a small video: the blur of one is that of all,
 * and a lossless Lanczos beside them enlarges it too.
 */
export function lineUp(asked: Model[], encoding: Encoding): { models: Model[]; baselines: Model[] } {
  const upscalers = asked.map(({ info }) => info).filter(isUpscaler);
  const blur = upscalers.find(({ settings }) => settings.blur !== undefined)?.settings.blur;
  const isTheirFilter = ({ info }: Model): boolean =>
    !hasWeights(info) && !info.after && upscalers.some(({ scale }) => scale === info.scale);
  const models = asked.map((model) => {
    const { info } = model;
    if (blur !== undefined) return isUpscaler(info) ? withInfo(model, { settings: { ...info.settings, blur } }) : model;
    return info.id === "lanczos" && isTheirFilter(model) && !isLossy(encoding) ? bicubicLanczos(info.scale) : model;
  });
  return { models, baselines: models.flatMap((model) => (isTheirFilter(model) ? [] : baselinesFor(model, encoding))) };
}

/** What one sees of a model's small video without the model. */
export function plainRestorerFor({ scale, temporalFactor }: Reduction): Model {
  if (scale === 1) return temporalFactor > 1 ? BLEND : FULL_SIZE;
  return temporalFactor > 1 ? chain(BLEND, filterModel("lanczos", scale)) : filterModel("lanczos", scale);
}

/** The pixels left out at each edge: the largest scale, as in the papers, so that all are scored on the same pixels. */
export function borderFor(models: Model[]): number {
  return Math.ceil(Math.max(...models.map(({ info }) => info.scale)));
}
