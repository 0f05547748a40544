// From the `model` option to models.

import { lanczosScaleFor } from "@rescale/analysis/baselines";
import {
  chain,
  formatModelName,
  isOnnx,
  isZip,
  linksOf,
  type Model,
  type ModelName,
  networkAmong,
  openZippedPackage,
  parseModelChain,
  shortNameOf,
  withSettings,
} from "@rescale/core/model";
import { readTag } from "@rescale/core/pipeline";
import { optionError, RescaleError } from "@rescale/core/support";
import { type Clip, isFilter } from "@rescale/core/video";
import type { Request } from "../request/request.ts";
import { AUTO, type ModelOption } from "../request/values.ts";
import { type NetworkRequest, openBareNetwork } from "./pack.ts";
import type { Platform } from "./platform.ts";

/**
 * An installed model's id wins over a file of that name, and the file over an id in another letter case. Either link of a
 * chain may be a path.
 */
export async function findModel(
  platform: Platform,
  given: ModelOption,
  filterScale?: number,
  request: NetworkRequest = {},
): Promise<Model> {
  if (typeof given !== "string") {
    const name = given instanceof File ? given.name : "the model";
    const network = await networkAmong([{ name, content: given }]);
    return network ? openBareNetwork(platform, network, request) : openZippedPackage(given, name);
  }
  if (given === AUTO)
    throw optionError(
      (option) => `${option("model", "auto")} chooses how to write a file, so it is only for shrinking`,
    );
  const catalogue = await platform.shippedModels();
  async function openPath(path: string): Promise<Model | undefined> {
    const network = isOnnx(path) || isZip(path) ? await platform.readNetworkAt(path) : undefined;
    return network ? openBareNetwork(platform, network, request) : platform.openPackageAt(path);
  }
  const asPackage = async (name: ModelName): Promise<Model | undefined> =>
    catalogue.has(name.id) ? undefined : openPath(formatModelName(name));
  const findLink = async (name: ModelName): Promise<Model> =>
    (await asPackage(name)) ?? catalogue.find(parseModelChain(formatModelName(name).toLowerCase()), filterScale);
  const { model, after } = parseModelChain(given);
  if (!after) return findLink(model);
  return (await openPath(given)) ?? chain(await findLink(after), await findLink(model));
}

/** Of the weights that made those clips that are exports. */
export function hashesIn(clips: Clip[]): string[] {
  return clips.flatMap((clip) => {
    const tag = readTag(clip);
    return tag ? linksOf(tag).flatMap(({ hash }) => hash ?? []) : [];
  });
}

/** The files that the `model` option may name: as a whole, or in a link of a chain. */
export function modelFiles(platform: Platform, given: ModelOption | ModelOption[] = []): string[] {
  return [given]
    .flat()
    .filter((one) => typeof one === "string")
    .flatMap((text) => [text, ...linksOf(parseModelChain(text)).map(formatModelName)])
    .flatMap((path) => platform.filesOfPackageAt(path));
}

export async function findModels(platform: Platform, given: ModelOption[], request?: NetworkRequest): Promise<Model[]> {
  const fixed: (Model | undefined)[] = [];
  // One by one, since each bare network's trial runs may take all the memory that they are allowed.
  for (const one of given) {
    const follows = typeof one === "string" && isFilter(one.toLowerCase());
    fixed.push(follows ? undefined : await findModel(platform, one, undefined, request));
  }
  // Filters follow the first other model, so that they compare with it.
  const first = fixed.find((model) => model !== undefined)?.info;
  return Promise.all(
    given.map((one, index) => fixed[index] ?? findModel(platform, one, first && lanczosScaleFor(first))),
  );
}

/** The scales that are asked for, for a source of `sourceHeight`. */
export function scalesIn(
  { scale = [], height = [] }: { scale?: number | number[]; height?: number | number[] },
  sourceHeight: number,
): number[] {
  const byHeight = [height].flat().map((small) => {
    if (small <= sourceHeight) return Number((sourceHeight / small).toFixed(4));
    throw optionError((option) => `${option("height", small)} is more than the clip's own height of ${sourceHeight}`);
  });
  return [...new Set([scale, byHeight].flat())];
}

/** Each model whose scale is free, at each of `scales`. */
export function atScales(models: Model[], scales: number[]): Model[] {
  if (scales.length === 0) return models;
  const [{ info }] = models;
  if (!models.some(({ atScale }) => atScale) && scales.some((scale) => scale !== info.scale)) {
    throw optionError(
      (option) =>
        `${option("scale")} and ${option("height")} are for bicubic, lanczos and live; ${shortNameOf(info)} always scales by ${info.scale}`,
    );
  }
  return models.flatMap((model) => {
    const { id, maxScale = Number.POSITIVE_INFINITY } = model.info;
    if (Math.max(...scales) > maxScale)
      throw new RescaleError("invalid-option", `${id} scales by at most ${maxScale}, not by ${Math.max(...scales)}`);
    return model.atScale ? scales.map(model.atScale) : model;
  });
}

type Conditions = Pick<Request<"evaluate">, "seed" | "blur" | "adapt"> & Pick<Request<"restore">, "exit">;

/** Refuses a condition that none of the models has a use for. */
export function checkConditions(models: Model[], { seed, blur, exit, adapt }: Conditions): void {
  const name = shortNameOf(models[0].info);
  if (seed !== undefined && !models.some(({ info }) => info.restorer.takes.seed))
    throw optionError(
      (option) => `${option("seed")} is for models that draw samples, such as selfc; ${name} draws none`,
    );
  if (exit === "light" && !models.some(({ info }) => info.restorer.takes.exit))
    throw optionError((option) => `${option("exit", exit)} is for live from version 2 on; ${name} has no light exit`);
  if (adapt && !models.some(({ info }) => info.restorer.takes.weights))
    throw optionError(
      (option) => `${option("adapt")} is for models that can learn a clip, such as live; ${name} cannot`,
    );
  if (blur !== undefined && !models.some(({ info }) => info.restorer.takes.blur))
    throw optionError(
      (option) => `${option("blur")} is for models that are told the blur, such as md-avsr; ${name} is not`,
    );
}

export function withConditions(models: Model[], conditions: Conditions): Model[] {
  checkConditions(models, conditions);
  return models.map((model) => withSettings(model, conditions));
}
