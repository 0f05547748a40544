import { type BenchRow, bench, benchTable } from "@rescale/bench";
import { BACKEND_NAMES, messageOf } from "@rescale/core";
import { shippedModels } from "./models.ts";
import { browserLab } from "./platform.ts";

export type BenchNews = { rows: BenchRow[]; table: string[][] } | { done: true } | { error: string };

const tell = (news: BenchNews): void => postMessage(news);

async function ortWebgpu() {
  const ort = await import("onnxruntime-web/webgpu");
  ort.env.wasm.numThreads = 1;
  return ort;
}

// It is stopped by ending the worker.
self.onmessage = async ({ data: ids }: MessageEvent<string[]>) => {
  try {
    const catalogue = await shippedModels();
    const request = {
      models: ids.map((id) => catalogue.find(id)),
      backends: [...BACKEND_NAMES],
      signal: new AbortController().signal,
    };
    const rows: BenchRow[] = [];
    for await (const row of bench(request, { ...browserLab, ortWebgpu })) {
      rows.push(row);
      tell({ rows, table: benchTable(rows) });
    }
    tell({ done: true });
  } catch (error) {
    tell({ error: messageOf(error) });
  }
};
