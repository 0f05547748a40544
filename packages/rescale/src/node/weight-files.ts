import { readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { weightsPath } from "@rescale/core/pipeline";
import { sidecarOf } from "../ladder/layout.ts";

const hashesIn = (sidecar: string): string[] => sidecar.match(/(?<=")[\da-f]{64}(?=")/g) ?? [];

/** Removes the weights that the text of a `replaced` sidecar names, unless a sidecar in the folder still does. */
export async function removeUnusedWeights(folder: string, replaced: string): Promise<void> {
  const sidecars = (await readdir(folder)).filter((name) => name.endsWith(sidecarOf("")));
  const texts = await Promise.all(sidecars.map((name) => readFile(join(folder, name), "utf8")));
  const used = new Set(texts.flatMap(hashesIn));
  for (const hash of hashesIn(replaced))
    if (!used.has(hash)) await rm(join(folder, weightsPath(hash)), { force: true });
}
