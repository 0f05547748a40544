import { unzipSync } from "fflate";
import { InputError, messageOf } from "../errors.ts";
import type { Bytes } from "../video/frame.ts";
import { checkPackageSize, type PackageFiles } from "./package.ts";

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
      throw new InputError(`${where} is not a model package: ${messageOf(error)}`);
    }
  };
}
