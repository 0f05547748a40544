import { type BenchRow, bench, benchTable } from "@rescale/bench";
import { BACKEND_NAMES, type BackendName, InputError, MAX_FRAME_SIDE, type Size } from "@rescale/core";
import { Command, InvalidArgumentError } from "commander";
import { findModels, shippedModels } from "../models.ts";
import { commaList, jsonOption, wholeNumber } from "../options.ts";
import { nodeLab } from "../platform.ts";
import { formatTable } from "../table.ts";

interface Options {
  model?: string[];
  backend?: BackendName[];
  size?: Size;
  json?: boolean;
}

function parseSize(text: string): Size {
  const sides = text.split(/[x×]/);
  if (sides.length !== 2) throw new InvalidArgumentError("It must be a width and a height, as in 640x360.");
  const [width, height] = sides.map((side) => wholeNumber(side, 1, MAX_FRAME_SIDE));
  return { width, height };
}

function parseBackends(text: string): BackendName[] {
  const names = commaList(text);
  const known = BACKEND_NAMES.filter((name) => names.includes(name));
  if (known.length === names.length) return known;
  throw new InvalidArgumentError(`The backends are ${BACKEND_NAMES.join(", ")}.`);
}

async function run({ model: names, backend, size, json }: Options): Promise<void> {
  const models = names ? await findModels(names) : (await shippedModels()).list().filter(({ info }) => info.hash);
  const weightless = models.find(({ info }) => !info.hash);
  if (weightless) throw new InputError(`${weightless.info.id} has no network to time`);
  const lab = nodeLab(true);
  if (backend?.join() !== "wasm" && !(await lab.findAdapter())) {
    if (backend) throw new InputError("there is no WebGPU adapter here, so only wasm can be timed");
    console.error("note: there is no WebGPU adapter here, so only wasm is timed");
  }

  const rows: BenchRow[] = [];
  const { signal } = new AbortController();
  for await (const row of bench({ models, backends: backend ?? [...BACKEND_NAMES], size, signal }, lab)) {
    rows.push(row);
    console.error(
      `${row.model} on ${row.backend}: ${row.framesPerSecond.toFixed(2)} frames/s; ${row.device}; ${row.setup}`,
    );
  }
  console.log(json ? JSON.stringify(rows, null, 2) : formatTable(benchTable(rows), 2));
}

export const benchCommand = new Command("bench")
  .description("time the models' networks on each backend")
  .option("--model <ID,…>", "ids or packages' paths (default: every shipped model)", commaList)
  .option("--backend <NAME,…>", "only these backends", parseBackends)
  .option("--size <WxH>", "of the source's frames (default: 640x360, or 64x64 on a software adapter)", parseSize)
  .addOption(jsonOption)
  .action(run);
