// For the benchmark and the tests, which have a GPU and no page.

export { genericPlan, planFor } from "../plan.ts";
export { HEADER_BYTES, planeBufferOf, planeBytes } from "./planes.ts";
export { bytesMoved, createRenderer } from "./renderer.ts";
