import { type Model, openPackage, openZippedPackage, type PackageFiles } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { isZip } from "./protocol.ts";

/** A package as the user gave it, which is one zip or a folder's files, or as it was made of a bare network. */
export interface StoredPackage {
  name: string;
  files: { name: string; content: Blob }[];
  /** In milliseconds since 1970. Earlier releases kept none. */
  addedAt?: number;
  /** What its trial runs left in doubt. */
  notes?: string[];
}

const bytesOf = async (blob: Blob): Promise<Bytes> => new Uint8Array(await blob.arrayBuffer());

/** It holds the bytes itself, and so outlasts the files or the record that they came from. */
export async function copyOf(stored: StoredPackage): Promise<StoredPackage> {
  const files = stored.files.map(async ({ name, content }) => ({ name, content: new Blob([await bytesOf(content)]) }));
  return { ...stored, files: await Promise.all(files) };
}

export function openStored({ name: where, files }: StoredPackage): Promise<Model> {
  if (files.length === 1 && isZip(files[0].name)) return openZippedPackage(files[0].content, where);
  const readLoose: PackageFiles = async (wanted) => {
    const file = files.find(({ name }) => name === wanted);
    if (file) return bytesOf(file.content);
    throw new RescaleError("invalid-model", `${where} is not a whole model package: it has no ${wanted}`);
  };
  return openPackage(readLoose, where);
}
