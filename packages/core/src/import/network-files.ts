// Finds a bare network among files, or in a zip.

import { checkPackageSize } from "../model/package.ts";
import { entriesOf, type NamedFiles } from "../model/zip.ts";
import { RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import { type BareNetwork, dataFilesOf } from "./external-data.ts";

export const isOnnx = (name: string): boolean => /\.onnx$/i.test(name);
export const isZip = (name: string): boolean => /\.zip$/i.test(name);

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
const bytesOf = async (blob: Blob): Promise<Bytes> => new Uint8Array(await blob.arrayBuffer());

/** What macOS adds for each file. */
const isJunk = (path: string): boolean => /(^|\/)(__MACOSX\/|\._)/.test(path);

async function networkIn({ names, read }: NamedFiles, where: string): Promise<BareNetwork | undefined> {
  const paths = names.filter((path) => !isJunk(path));
  const graphs = paths.filter(isOnnx);
  if (graphs.length === 0 || paths.some((path) => baseName(path) === "model.json")) return undefined;
  if (graphs.length > 1)
    throw new RescaleError("invalid-model", `there must be one network in ${where}, not ${graphs.join(" and ")}`);
  const [path] = graphs;
  const [onnx] = await read([path]);
  const network = { name: baseName(path), onnx };
  const folder = path.slice(0, -network.name.length);
  // A browser gives dropped files without their folders.
  const pathOf = (file: string): string | undefined =>
    [folder + file, folder + baseName(file)].find((one) => paths.includes(one));
  const found = dataFilesOf(network).flatMap((file) => {
    const at = pathOf(file);
    return at ? [{ file, at }] : [];
  });
  const contents = await read(found.map(({ at }) => at));
  return { ...network, data: new Map(found.map(({ file }, index) => [file, contents[index]])) };
}

/**
 * The bare network among files that were given together: one `.onnx` with any files of its external data, or a zip of
 * those. Undefined if there is no `.onnx`, or if a `model.json` makes them a package. Several networks are refused. A
 * missing data file is named when the network is packed.
 */
export async function networkAmong(files: { name: string; content: Blob }[]): Promise<BareNetwork | undefined> {
  const names = files.map(({ name }) => name);
  function read(wanted: string[]): Promise<Bytes[]> {
    const contents = wanted.map((name) => files[names.indexOf(name)].content);
    checkPackageSize(
      wanted.join(" with "),
      contents.reduce((sum, { size }) => sum + size, 0),
    );
    return Promise.all(contents.map(bytesOf));
  }
  if (files.length !== 1 || !isZip(names[0])) return networkIn({ names, read }, "the files");
  const [zip] = await read(names);
  return networkIn(entriesOf(zip, names[0]), names[0]);
}
