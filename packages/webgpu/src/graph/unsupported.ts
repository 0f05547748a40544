import { RescaleError } from "@rescale/core/support";

/** For a valid graph that the executor has no kernel for. onnxruntime can still run it. */
export function unsupported(what: string): RescaleError {
  return new RescaleError("unsupported-graph", `the webgpu backend cannot run ${what}`);
}
