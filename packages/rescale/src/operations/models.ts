// From the `model` option to models.

import { lanczosScaleFor } from "@rescale/analysis/baselines";
import {
  blurred,
  type Conditions,
  chain,
  formatModelName,
  type Model,
  type ModelName,
  openZippedPackage,
  parseModelChain,
  seeded,
  shortNameOf,
} from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { isFilter } from "@rescale/core/video";
import type * as Api from "../../index.d.ts";
import type { Platform } from "./platform.ts";

/** An installed model's id wins over a file of that name. Either link of a chain may be a path. */
export async function findModel(platform: Platform, given: Api.ModelOption, filterScale?: number): Promise<Model> {
  if (typeof given !== "string") return openZippedPackage(given, given instanceof File ? given.name : "the model");
  const catalogue = await platform.shippedModels();
  const asPackage = async (name: ModelName): Promise<Model | undefined> =>
    catalogue.has(name.id) ? undefined : platform.openPackageAt(formatModelName(name));
  const findLink = async (name: ModelName): Promise<Model> =>
    (await asPackage(name)) ?? catalogue.find({ model: name }, filterScale);
  const { model, after } = parseModelChain(given);
  if (!after) return findLink(model);
  return (await platform.openPackageAt(given)) ?? chain(await findLink(after), await findLink(model));
}

const takesScale = (given: Api.ModelOption): boolean => typeof given === "string" && isFilter(given);

/** `scale` is for the filters. Without it they follow the first other model, so that they compare with it. */
export async function findModels(platform: Platform, given: Api.ModelOption[], scale?: number): Promise<Model[]> {
  const fixed = await Promise.all(given.map((one) => (takesScale(one) ? undefined : findModel(platform, one, scale))));
  const first = fixed.find((model) => model !== undefined)?.info;
  if (first && scale !== undefined && scale !== first.scale && !given.some(takesScale)) {
    throw new RescaleError(
      "invalid-option",
      `--scale is for bicubic and lanczos; ${shortNameOf(first)} always scales by ${first.scale}`,
    );
  }
  const filterScale = scale ?? (first && lanczosScaleFor(first));
  return Promise.all(given.map((one, index) => fixed[index] ?? findModel(platform, one, filterScale)));
}

/** Refuses a seed or a blur that none of the models has a use for. */
export function checkConditions(models: Model[], { seed, blur }: Omit<Conditions, "qp">): void {
  const name = shortNameOf(models[0].info);
  if (seed !== undefined && !models.some(({ info }) => info.drawsSamples))
    throw new RescaleError(
      "invalid-option",
      `--seed is for models that draw samples, such as selfc; ${name} draws none`,
    );
  if (blur !== undefined && !models.some(({ info }) => info.blurRange))
    throw new RescaleError(
      "invalid-option",
      `--blur is for models that are told the blur, such as md-avsr; ${name} is not`,
    );
}

export function withConditions(models: Model[], conditions: Omit<Conditions, "qp">): Model[] {
  checkConditions(models, conditions);
  return models.map((model) => blurred(seeded(model, conditions.seed), conditions.blur));
}
