// The published declarations spell these out, with every form that a value may take: see `request/declarations.ts`.

import type { Request } from "./request/request.ts";

export type ShrinkOptions = Request<"shrink">;
export type RestoreOptions = Request<"restore">;
export type EvaluateOptions = Request<"evaluate">;
export type CompareOptions = Request<"compare">;
export type AdaptOptions = Request<"adapt">;
export type LadderOptions = Request<"ladder">;
export type ListOptions = Request<"listModels">;
