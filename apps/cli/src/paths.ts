// The inputs and outputs of one command.

import { mkdir } from "node:fs/promises";
import { dirname, join, parse, resolve } from "node:path";
import { RescaleError } from "@rescale/core/support";
import { Output } from "@rescale/library/node";

export function inputsAndOutput(paths: string[]): { inputs: string[]; out: string } {
  if (paths.length < 2) throw new RescaleError("invalid-option", "missing required argument 'OUT'");
  return { inputs: paths.slice(0, -1), out: paths[paths.length - 1] };
}

/** A path in `folder` for each input, under the input's own name. */
export function pathsIn(folder: string, inputs: string[], ending: string): string[] {
  if (/\.(mp4|mkv)$/i.test(folder))
    throw new RescaleError("invalid-option", `with several inputs, the last path must be a folder, not ${folder}`);
  const paths = inputs.map((input) => join(folder, parse(resolve(input)).name + ending));
  const twice = paths.find((path, index) => paths.indexOf(path) < index);
  if (twice) throw new RescaleError("invalid-option", `two inputs would both become ${twice}: rename one`);
  return paths;
}

/** Makes the folder of several outputs, and refuses any of them before the work on the first starts. */
export async function claimAll(
  outputs: string[],
  inputs: string[],
  kind: "file" | "folder",
  force?: boolean,
): Promise<void> {
  await mkdir(dirname(outputs[0]), { recursive: true });
  await Output.claimAll(outputs, kind, inputs, force);
}
