// Bare networks on disk.

import { readFileSync, realpathSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, join, sep } from "node:path";
import { type BareNetwork, checkPackageSize, dataFilesOf, isOnnx, isZip, networkAmong } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

function graphAt(path: string): BareNetwork {
  checkPackageSize(path, statSync(path).size);
  return { name: basename(path), onnx: readFileSync(path) };
}

/** The files of its external data that exist, by the graph's names for them. */
function dataPathsOf(network: BareNetwork, path: string): [file: string, path: string][] {
  return dataFilesOf(network)
    .map((file): [string, string] => [file, join(dirname(path), file)])
    .filter(([, at]) => isFile(at));
}

/** The graph, and the files of its external data. */
export function filesOfNetworkAt(path: string): string[] {
  if (!isOnnx(path) || !isFile(path)) return [path];
  try {
    return [path, ...dataPathsOf(graphAt(path), path).map(([, at]) => at)];
  } catch {
    // Whoever opens it tells what is wrong with it.
    return [path];
  }
}

async function readNetwork(path: string): Promise<BareNetwork | undefined> {
  if (isZip(path)) {
    checkPackageSize(path, statSync(path).size);
    return networkAmong([{ name: path, content: new Blob([await readFile(path)]) }]);
  }
  const network = graphAt(path);
  // A cache may link both the graph and its data into one other folder.
  const folders = [realpathSync(dirname(path)), dirname(realpathSync(path))].map((folder) => join(folder, sep));
  const data = new Map<string, Bytes>();
  let bytes = network.onnx.length;
  for (const [file, at] of dataPathsOf(network, path)) {
    const real = realpathSync(at);
    if (!folders.some((folder) => real.startsWith(folder)))
      throw new RescaleError(
        "invalid-model",
        `${at} links out of its folder, and weights are only read from beside the graph`,
      );
    bytes += statSync(real).size;
    checkPackageSize(`${path} with its data`, bytes);
    data.set(file, await readFile(real));
  }
  return { ...network, data };
}

/** A graph with the data beside it, or a zip of those. Undefined if there is no such file, or for a zip of anything else. */
export async function readNetworkAt(path: string): Promise<BareNetwork | undefined> {
  if (!isFile(path)) return undefined;
  return readNetwork(path).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall ? new RescaleError("invalid-model", `${error.path} cannot be read: ${error.code}`) : error;
  });
}
