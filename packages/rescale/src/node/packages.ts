// Model packages on disk.

import { existsSync, statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import {
  type BareNetwork,
  Catalogue,
  checkPackageSize,
  type Model,
  openPackage,
  zippedFiles,
} from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { SHIPPED_MODELS } from "./places.ts";

function openFolder(folder: string): Promise<Model> {
  async function read(name: string): Promise<Bytes> {
    const path = join(folder, name);
    checkPackageSize(path, statSync(path, { throwIfNoEntry: false })?.size ?? 0);
    return readFile(path).catch(() =>
      Promise.reject(new RescaleError("invalid-model", `${folder} has no readable ${name}`)),
    );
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

/** A package's folder, zip or model.json. Undefined if there is no such path. */
export async function openPackageAt(path: string): Promise<Model | undefined> {
  if (!existsSync(path)) return undefined;
  if (statSync(path).isDirectory()) return openFolder(path);
  if (basename(path) === "model.json") return openFolder(dirname(path));
  checkPackageSize(path, statSync(path).size);
  return openPackage(
    zippedFiles(() => readFile(path), path),
    path,
  );
}

/** Undefined if there is no such file. */
export async function readNetworkAt(path: string): Promise<BareNetwork | undefined> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  checkPackageSize(path, stats.size);
  return { name: basename(path), onnx: await readFile(path) };
}
