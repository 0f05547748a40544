import { type UnzipFileInfo, type Unzipped, unzipSync, zipSync } from "fflate";
import { messageOf, RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import type { Model } from "./model.ts";
import { checkPackageSize, openPackage, type PackageFiles } from "./package.ts";

/** Weights barely compress, so a large file that grows by more than this is no network. */
const MAX_GROWTH = 100;
const SMALL_FILE = 2 ** 24;

export interface NamedFiles {
  /** With their folders. */
  names: string[];
  read(names: string[]): Promise<Bytes[]>;
}

/** Before it is inflated. */
function checkEntry({ name, size, originalSize }: UnzipFileInfo): void {
  checkPackageSize(name, originalSize);
  if (originalSize > Math.max(SMALL_FILE, MAX_GROWTH * size))
    throw new Error(`${name} would grow more than ${MAX_GROWTH} times when it is unpacked`);
  if (size > 1.1 * originalSize + 1000) throw new Error(`${name} holds more than the zip says`);
}

const notAPackage = (where: string, why: string): RescaleError =>
  new RescaleError("invalid-model", `${where} is not a model package: ${why}`);

export function entriesOf(zip: Bytes, where: string): NamedFiles {
  function unzip(filter: (entry: UnzipFileInfo) => boolean): Unzipped {
    try {
      return unzipSync(zip, { filter });
    } catch (error) {
      throw notAPackage(where, messageOf(error));
    }
  }
  const names: string[] = [];
  unzip(({ name }) => !names.push(name));
  return {
    names,
    async read(wanted) {
      let bytes = 0;
      const files = unzip((entry) => {
        if (!wanted.includes(entry.name)) return false;
        checkEntry(entry);
        bytes += entry.originalSize;
        checkPackageSize("what it holds", bytes);
        return true;
      });
      return wanted.map((name) => files[name] as Bytes);
    },
  };
}

/** The package's files may stand at the top of the zip, or in a folder. */
export function zippedFiles(readZip: () => Promise<Bytes>, where: string): PackageFiles {
  return async (name) => {
    const zip = await readZip().catch((error: unknown) => Promise.reject(notAPackage(where, messageOf(error))));
    const { names, read } = entriesOf(zip, where);
    const found = names.filter((path) => path.split("/").at(-1) === name);
    if (found.length !== 1) throw notAPackage(where, `it must hold one ${name}, and holds ${found.length}`);
    return (await read(found))[0];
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
