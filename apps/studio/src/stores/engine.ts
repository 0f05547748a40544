import { wrap } from "comlink";
import type { EngineWorker } from "../engine/engine.worker.ts";

export const worker = new Worker(new URL("../engine/engine.worker.ts", import.meta.url), { type: "module" });

export const engine = wrap<EngineWorker>(worker);
