import { existsSync, statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import {
  type Bytes,
  blurred,
  Catalogue,
  CHAIN_MARK,
  chain,
  checkPackageSize,
  InputError,
  isFilter,
  lanczosFactorFor,
  type Model,
  openPackage,
  seeded,
  zippedFiles,
} from "@rescale/core";
import { SHIPPED_MODELS } from "./places.ts";

function openFolder(folder: string): Promise<Model> {
  async function read(name: string): Promise<Bytes> {
    const path = join(folder, name);
    checkPackageSize(path, statSync(path, { throwIfNoEntry: false })?.size ?? 0);
    return readFile(path).catch(() => Promise.reject(new InputError(`${folder} has no readable ${name}`)));
  }
  return openPackage(read, folder);
}

let shipped: Promise<Catalogue> | undefined;

export function shippedModels(): Promise<Catalogue> {
  shipped ??= readShippedModels();
  return shipped;
}

async function readShippedModels(): Promise<Catalogue> {
  const folders = (await readdir(SHIPPED_MODELS)).map((name) => join(SHIPPED_MODELS, name));
  return new Catalogue(
    await Promise.all(folders.filter((folder) => existsSync(join(folder, "model.json"))).map(openFolder)),
  );
}

/** `--model`: an id, or the path of a package's folder, zip or model.json. Two of them may be chained. */
export async function findModel(name: string, scale?: number): Promise<Model> {
  const catalogue = await shippedModels();
  const isId = catalogue.list().some(({ info }) => info.id === name);
  const links = name.split(CHAIN_MARK);
  if (links.length === 2 && !existsSync(name))
    return chain(await findModel(links[0]), await findModel(links[1], scale));
  if (isId || !existsSync(name)) return catalogue.find(name, scale);
  if (statSync(name).isDirectory()) return openFolder(name);
  if (basename(name) === "model.json") return openFolder(dirname(name));
  checkPackageSize(name, statSync(name).size);
  return openPackage(
    zippedFiles(() => readFile(name), name),
    name,
  );
}

/** `--scale` sets the filters' factor. Without it they follow the first trained model, so that they compare with it. */
export async function findModels(names: string[], scale?: number): Promise<Model[]> {
  const trained = await Promise.all(names.map((name) => (isFilter(name) ? undefined : findModel(name, scale))));
  const first = trained.find((model) => model !== undefined)?.info;
  if (first && scale !== undefined && scale !== first.spatialFactor && !names.some(isFilter)) {
    throw new InputError(`--scale is for bicubic and lanczos; ${first.id} always scales by ${first.spatialFactor}`);
  }
  return Promise.all(
    names.map(
      (name, index) => trained[index] ?? findModel(name, scale ?? (first && lanczosFactorFor(first.spatialFactor))),
    ),
  );
}

/** `--blur`, which at least one of the models must have a use for. */
export function withBlur(models: Model[], blur: number | undefined): Model[] {
  if (blur === undefined || models.some(({ info }) => info.blurRange))
    return models.map((model) => blurred(model, blur));
  throw new InputError(`--blur is for models that are told the blur, such as md-avsr; ${models[0].info.id} is not`);
}

/** `--seed`, which at least one of the models must have a use for. */
export function withSeed(models: Model[], seed: number | undefined): Model[] {
  if (seed === undefined || models.some(({ info }) => info.drawsSamples))
    return models.map((model) => seeded(model, seed));
  throw new InputError(`--seed is for models that draw samples, such as selfc; ${models[0].info.id} draws none`);
}
