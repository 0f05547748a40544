// What a model is compared with, and on which pixels.

import { type Encoding, isLossy } from "@rescale/core/media";
import {
  BLEND,
  type Catalogue,
  chain,
  FULL_SIZE,
  filterModel,
  hasRestorer,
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
  return catalogue.list([...scales].sort()).filter(({ info }) => hasRestorer(info));
}

/** The plain methods for a reduction. Without a lossy codec, full size is the source itself and says nothing. */
export function plainMethodsFor(reduction: Reduction, lossy: boolean): Model[] {
  const fullSize = lossy ? [FULL_SIZE] : [];
  if (reduction.temporalFactor > 1 && reduction.scale === 1) return [BLEND, MINTERPOLATE, ...fullSize];
  const filters: Filter[] = lossy ? ["lanczos"] : ["lanczos", "bicubic"];
  return [...filters.map((filter) => filterModel(filter, lanczosScaleFor(reduction))), ...fullSize];
}

/** What a model's result stands beside. A filter gets the blurred source that an upscaler gets. */
export function baselinesFor({ info }: Model, encoding: Encoding): Model[] {
  return plainMethodsFor(info, isLossy(encoding))
    .filter((baseline) => info.after || baseline.info.id !== info.id)
    .map((baseline) =>
      isFilter(baseline.info.id) ? withInfo(baseline, { settings: { blur: info.settings.blur } }) : baseline,
    );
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
