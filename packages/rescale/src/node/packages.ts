// Model packages on disk.

import { existsSync, readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { Catalogue, checkPackageSize, type Model, openPackage, zippedFiles } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { filesOfNetworkAt } from "./networks.ts";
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

function shippedFolders(): string[] {
  return readdirSync(SHIPPED_MODELS)
    .map((name) => join(SHIPPED_MODELS, name))
    .filter((folder) => existsSync(join(folder, "model.json")));
}

export const shippedFiles = (): string[] => shippedFolders().flatMap(filesOfPackageAt);

async function readShippedModels(): Promise<Catalogue> {
  return new Catalogue(await Promise.all(shippedFolders().map(openFolder)));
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

/** What the package or network at `path` is made of. */
export function filesOfPackageAt(path: string): string[] {
  if (!existsSync(path)) return [];
  const folder = basename(path) === "model.json" ? dirname(path) : path;
  if (!statSync(folder).isDirectory()) return filesOfNetworkAt(path);
  return readdirSync(folder)
    .filter((name) => /^(model\.json|README\.md|.*\.onnx)$/.test(name))
    .map((name) => join(folder, name));
}
