import { type BenchRow, bench, benchTable } from "@rescale/bench";
import { parseModelChain } from "@rescale/core/model";
import { messageOf } from "@rescale/core/support";
import { browserRuntimes, shippedModels } from "@rescale/library/browser";

export type BenchNews = { rows: BenchRow[]; table: string[][] } | { done: true } | { error: string };

const tell = (news: BenchNews): void => postMessage(news);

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
      tell({ rows, table: benchTable(rows) });
    }
    tell({ done: true });
  } catch (error) {
    tell({ error: messageOf(error) });
  }
};
