// From the files that the user gave to the package that is kept.

import { type BareNetwork, checkPackageSize, idWithHash, networkAmong, type PackOptions } from "@rescale/core/model";
import { type NoteListener, RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { type GivenModel, isWeights } from "./protocol.ts";
import { copyOf, openStored, type StoredPackage } from "./stored-package.ts";

/** Makes a package's files of a bare network. */
export type Packer = (
  network: BareNetwork,
  options: PackOptions,
  signal: AbortSignal,
  onNote: NoteListener,
) => Promise<Record<string, Bytes>>;

const filesOf = ({ files }: GivenModel): StoredPackage["files"] =>
  files.map((content) => ({ name: content.name, content }));

/** Undefined unless the files are a bare network. */
export async function packedNetwork(
  given: GivenModel,
  answers: PackOptions,
  signal: AbortSignal,
  pack: Packer,
): Promise<StoredPackage | undefined> {
  const { name } = given;
  if (isWeights(name))
    throw new RescaleError("invalid-model", `${name} holds only weights: drop it together with its .onnx file`);
  const network = await networkAmong(filesOf(given));
  if (!network) return undefined;
  const notes: string[] = [];
  const packed = await pack(network, answers, signal, (note) => notes.push(note));
  const storedOf = (files: Record<string, BlobPart>): StoredPackage => ({
    name,
    notes,
    files: Object.entries(files).map(([name, part]) => ({ name, content: new Blob([part]) })),
  });
  // A file's name says little. With the hash, the id means the same weights in every tab and browser.
  const id = idWithHash((await openStored(storedOf(packed))).info);
  const manifest = { ...JSON.parse(new TextDecoder().decode(packed["model.json"])), id };
  return storedOf({ ...packed, "model.json": JSON.stringify(manifest) });
}

/** A package as it is. The user may move or change the files. */
export function copied(given: GivenModel): Promise<StoredPackage> {
  const { name, files } = given;
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  checkPackageSize(name, bytes);
  for (const file of files) checkPackageSize(file.name, file.size);
  return copyOf({ name, files: filesOf(given) });
}
