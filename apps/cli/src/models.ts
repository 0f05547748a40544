import { existsSync, statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  type Bytes,
  Catalogue,
  InputError,
  isFilter,
  lanczosFactorFor,
  type Model,
  messageOf,
  openPackage,
} from "@rescale/core";
import { unzipSync } from "fflate";

const SHIPPED = fileURLToPath(new URL("../../../models", import.meta.url));
const MAX_UNZIPPED_BYTES = 1e9;

function openFolder(folder: string): Promise<Model> {
  const read = (name: string): Promise<Bytes> =>
    readFile(join(folder, name)).catch(() => Promise.reject(new InputError(`${folder} has no readable ${name}`)));
  return openPackage(read, folder);
}

/** The package's files may stand at the top of the zip, or in a folder. */
async function openZip(path: string): Promise<Model> {
  const zip = await readFile(path);
  async function read(name: string): Promise<Bytes> {
    const wanted = (file: { name: string; originalSize: number }): boolean => {
      if (basename(file.name) !== name) return false;
      if (file.originalSize > MAX_UNZIPPED_BYTES) throw new RangeError(`${name} is larger than 1 GB`);
      return true;
    };
    try {
      const found = Object.values(unzipSync(zip, { filter: wanted }));
      if (found.length !== 1) throw new Error(`it must hold one ${name}, and holds ${found.length}`);
      return found[0] as Bytes;
    } catch (error) {
      throw new InputError(`${path} is not a model package: ${messageOf(error)}`);
    }
  }
  return openPackage(read, path);
}

export async function shippedModels(): Promise<Catalogue> {
  const folders = (await readdir(SHIPPED)).map((name) => join(SHIPPED, name));
  return new Catalogue(
    await Promise.all(folders.filter((folder) => existsSync(join(folder, "model.json"))).map(openFolder)),
  );
}

/** `--model`: an id, or the path of a package's folder, zip or model.json. */
export async function findModel(name: string, scale?: number): Promise<Model> {
  const catalogue = await shippedModels();
  const isId = catalogue.list().some(({ info }) => info.id === name);
  if (isId || !existsSync(name)) return catalogue.find(name, scale);
  if (statSync(name).isDirectory()) return openFolder(name);
  return basename(name) === "model.json" ? openFolder(dirname(name)) : openZip(name);
}

/** `--scale` sets the filters' factor. Without it they follow the first trained model, so that they compare with it. */
export async function findModels(names: string[], scale?: number): Promise<Model[]> {
  const trained = await Promise.all(names.map((name) => (isFilter(name) ? undefined : findModel(name))));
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
