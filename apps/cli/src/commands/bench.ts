import { type BenchRow, bench, benchTable } from "@rescale/bench";
import { hasWeights } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { MAX_FRAME_SIDE, type Size } from "@rescale/core/video";
import { nodeRuntimes, platform } from "@rescale/library/node";
import { findModels } from "@rescale/library/operations";
import { Command, InvalidArgumentError } from "commander";
import { BACKEND_NAMES, commaList, jsonOption, wholeNumber } from "../options.ts";
import { formatTable } from "../table.ts";

interface Options {
  model?: string[];
  backend?: string[];
  size?: Size;
  json?: boolean;
}

function parseSize(text: string): Size {
  const sides = text.split(/[x×]/);
  if (sides.length !== 2) throw new InvalidArgumentError("It must be a width and a height, as in 640x360.");
  const [width, height] = sides.map((side) => wholeNumber(side, 1, MAX_FRAME_SIDE));
  return { width, height };
}

function parseBackends(text: string): string[] {
  const names = commaList(text);
  const known = BACKEND_NAMES.filter((name) => names.includes(name));
  if (known.length === names.length) return known;
  throw new InvalidArgumentError(`The backends are ${BACKEND_NAMES.join(", ")}.`);
}

async function run({ model: names, backend: backends, size, json }: Options): Promise<void> {
  const node = platform(true);
  const shipped = (await node.shippedModels()).newest().filter(({ info }) => info.hash);
  const models = names ? await findModels(node, names) : shipped;
  const weightless = models.find(({ info }) => !hasWeights(info));
  if (weightless) throw new RescaleError("invalid-option", `${weightless.info.id} has no network to time`);
  const runtimes = nodeRuntimes(true);
  if (!backends?.every((name) => name in runtimes.cpu) && !(await runtimes.findAdapter())) {
    const reason = "there is no WebGPU adapter here, so only the CPU can be timed";
    if (backends) throw new RescaleError("backend-unavailable", reason);
    console.error(`note: ${reason}`);
  }

  const rows: BenchRow[] = [];
  const { signal } = new AbortController();
  for await (const row of bench({ models, backends, size, signal }, runtimes)) {
    rows.push(row);
    console.error(
      `${row.name} on ${row.backend}: ${row.framesPerSecond.toFixed(2)} frames/s; ${row.device}; ${row.setup}`,
    );
  }
  console.log(json ? JSON.stringify(rows, null, 2) : formatTable(benchTable(rows), 2));
}

export const benchCommand = new Command("bench")
  .description("time the models' networks on each backend")
  .option("--model <ID,…>", "names or packages' paths (default: every shipped model)", commaList)
  .option("--backend <NAME,…>", "only these backends", parseBackends)
  .option("--size <WxH>", "of the source's frames (default: 640x360, or 64x64 on a software adapter)", parseSize)
  .addOption(jsonOption)
  .action(run);
