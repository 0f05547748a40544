import { parseChoice, parseHeight } from "@rescale/analysis/text";
import { type BenchRow, bench, benchTable } from "@rescale/bench";
import { exactNameOf, hasWeights, type Model, type PackOptions } from "@rescale/core/model";
import { messageOf, RescaleError } from "@rescale/core/support";
import { MAX_FRAME_SIDE, type Size } from "@rescale/core/video";
import { nodeBackends, nodeRuntimes, platform } from "@rescale/library/node";
import { findModels } from "@rescale/library/operations";
import { OPTIONS, whole } from "@rescale/library/request";
import { Command } from "commander";
import { argument, flagFor, jsonOption } from "../options.ts";
import { printableJson } from "../printable.ts";

interface Options {
  model?: string[];
  backend?: string[];
  size?: Size;
  networkRange?: PackOptions["networkRange"];
  json?: boolean;
}

/** A height alone, as in 720p, is of a 16:9 frame. */
function parseSize(text: string): Size {
  const sides = text.split(/[x×]/i).map(whole(1, MAX_FRAME_SIDE, parseHeight).read);
  if (sides.length === 2) return { width: sides[0], height: sides[1] };
  if (/^\d+[pk]$/i.test(text)) return { width: 2 * Math.round((8 * sides[0]) / 9), height: sides[0] };
  throw new Error("It must be a width and a height, as in 640x360");
}

const commaList = (text: string): string[] => [...new Set(text.split(",").map((item) => item.trim()))];

function parseBackends(text: string): string[] {
  const offered = [...nodeBackends(true).map(({ name }) => name), "player"];
  const names = commaList(text).map((name) => parseChoice(name, offered));
  return offered.filter((name) => names.includes(name));
}

/** Of the columns whose cells can be wider than their heading. */
const WIDTHS: Record<string, number> = { backend: 10, size: 9, GFLOPS: 16 };

/** Rows are printed as they come, so the columns' widths are set beforehand. */
function linePrinter(models: Model[]): (cells: string[]) => void {
  const [heading] = benchTable([]);
  const widths = heading.map((title) => WIDTHS[title] ?? title.length);
  widths[0] = Math.max(widths[0], ...models.map(({ info }) => exactNameOf(info).length));
  const pad = (cell: string, column: number): string =>
    column < 2 || column === heading.length - 1 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return (cells) => console.log(cells.map(pad).join("  ").trimEnd());
}

async function run({ model: names, backend: backends, size, networkRange, json }: Options): Promise<void> {
  const node = platform(true);
  const shipped = (await node.shippedModels()).newest().filter(({ info }) => info.hash);
  const models = names ? await findModels(node, names, { networkRange }) : shipped;
  const weightless = models.find(({ info }) => !hasWeights(info));
  if (weightless) throw new RescaleError("invalid-option", `${weightless.info.id} has no network to time`);
  const runtimes = nodeRuntimes(true);
  let cause = "there is no WebGPU adapter here";
  const findAdapter = () =>
    runtimes.findAdapter().catch((error: unknown) => {
      cause = messageOf(error);
      return undefined;
    });
  if (!backends?.every((name) => name in runtimes.cpu) && !(await findAdapter())) {
    const reason = `${cause}, so only the CPU can be timed`;
    if (backends) throw new RescaleError("backend-unavailable", reason);
    console.error(`note: ${reason}`);
  }

  const rows: BenchRow[] = [];
  const { signal } = new AbortController();
  const print = linePrinter(models);
  for await (const row of bench({ models, backends, size, signal }, { ...runtimes, findAdapter })) {
    rows.push(row);
    if (json) console.error(`${row.name} on ${row.backend}: ${row.framesPerSecond.toFixed(2)} frames/s`);
    else for (const cells of benchTable(rows).slice(rows.length === 1 ? 0 : -1)) print(cells);
  }
  if (json) console.log(printableJson(rows));
  else
    for (const note of new Set(rows.map((row) => `${row.backend}: ${row.device}; ${row.setup}`))) console.error(note);
}

export const benchCommand = new Command("bench")
  .description("time the models' networks on each backend")
  .option("--model <ID,…>", "names or packages' paths (default: every shipped model)", commaList)
  .option("--backend <NAME,…>", "only these backends", argument(parseBackends))
  .option(
    "--size <WxH>",
    "of the source's frames (default: 640x360, or 64x64 on a software adapter)",
    argument(parseSize),
  )
  .addOption(flagFor("networkRange", OPTIONS.networkRange))
  .addOption(jsonOption)
  .action(run);
