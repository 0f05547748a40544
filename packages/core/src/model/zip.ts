import { unzipSync, zipSync } from "fflate";
import { messageOf, RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import type { Model } from "./model.ts";
import { checkPackageSize, openPackage, type PackageFiles } from "./package.ts";

/** The package's files may stand at the top of the zip, or in a folder. */
export function zippedFiles(readZip: () => Promise<Bytes>, where: string): PackageFiles {
  return async (name) => {
    const wanted = (file: { name: string; originalSize: number }): boolean => {
      if (file.name.split("/").at(-1) !== name) return false;
      checkPackageSize(name, file.originalSize);
      return true;
    };
    try {
      const found = Object.values(unzipSync(await readZip(), { filter: wanted }));
      if (found.length !== 1) throw new Error(`it must hold one ${name}, and holds ${found.length}`);
      return found[0] as Bytes;
    } catch (error) {
      throw new RescaleError("invalid-model", `${where} is not a model package: ${messageOf(error)}`);
    }
  };
}

export async function openZippedPackage(zip: Blob, where: string): Promise<Model> {
  checkPackageSize(where, zip.size);
  return openPackage(
    zippedFiles(async () => new Uint8Array(await zip.arrayBuffer()), where),
    where,
  );
}

export function zipPackage(files: Record<string, Bytes>): Bytes {
  return zipSync(files) as Bytes;
}
