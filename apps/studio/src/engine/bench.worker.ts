import { type BenchRow, bench, benchTable } from "@rescale/bench";
import { parseModelChain } from "@rescale/core/model";
import { messageOf } from "@rescale/core/support";
import { browserRuntimes, shippedModels } from "@rescale/library/browser";

export type BenchMessage = { rows: BenchRow[]; table: string[][] } | { done: true } | { error: string };

const send = (message: BenchMessage): void => postMessage(message);

// It is stopped by ending the worker.
self.onmessage = async ({ data: names }: MessageEvent<string[]>) => {
  try {
    const catalogue = await shippedModels();
    const request = {
      models: names.map((name) => catalogue.find(parseModelChain(name))),
      signal: new AbortController().signal,
    };
    const rows: BenchRow[] = [];
    for await (const row of bench(request, browserRuntimes)) {
      rows.push(row);
      send({ rows, table: benchTable(rows) });
    }
    send({ done: true });
  } catch (error) {
    send({ error: messageOf(error) });
  }
};
