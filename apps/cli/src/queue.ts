// Several inputs for one command.

import { mkdir } from "node:fs/promises";
import { join, parse, resolve } from "node:path";
import { InputError, messageOf } from "@rescale/core";
import { printFailure } from "./failure.ts";

export function inputsAndOutput(paths: string[]): { inputs: string[]; out: string } {
  if (paths.length < 2) throw new InputError("missing required argument 'OUT'");
  return { inputs: paths.slice(0, -1), out: paths[paths.length - 1] };
}

/** A path in `folder` for each input, under the input's own name. The folder is made if it is missing. */
export async function pathsIn(folder: string, inputs: string[], ending: string): Promise<string[]> {
  if (/\.(mp4|mkv)$/i.test(folder))
    throw new InputError(`with several inputs, the last path must be a folder, not ${folder}`);
  const paths = inputs.map((input) => join(folder, parse(resolve(input)).name + ending));
  const twice = paths.find((path, index) => paths.indexOf(path) < index);
  if (twice) throw new InputError(`two inputs would both become ${twice}: rename one`);
  await mkdir(folder, { recursive: true });
  return paths;
}

/** One input's fault does not stop the others. */
export async function forEachInput(
  inputs: string[],
  work: (input: string, index: number) => Promise<void>,
): Promise<void> {
  for (const [index, input] of inputs.entries()) {
    await work(input, index).catch((error: unknown) => {
      const message = messageOf(error);
      printFailure(inputs.length === 1 || message.includes(parse(input).base) ? message : `${input}: ${message}`);
    });
  }
}
