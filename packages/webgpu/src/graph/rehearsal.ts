import type { Graph } from "@rescale/core/model";
import { hasCode } from "@rescale/core/support";
import { CONV_TILES } from "./kernels/conv.ts";
import { COLOURS } from "./operations.ts";
import { assemble } from "./program.ts";
import type { GraphPlan } from "./steps.ts";

/** A multiple of every size of cell that is in use. */
const SIDE = 192;

/**
 * Some of what the executor cannot do shows only once the shapes are known. This lays the plan out for frames that the
 * graph is likely to take, so that such a graph is refused while another backend can still be chosen.
 */
export function rehearse(plan: GraphPlan, declared: Graph["shapes"]): void {
  const inputs = plan.inputs.map((name) => {
    const [frames = 1, channels = COLOURS, height = SIDE, width = SIDE] = declared.get(name) ?? [];
    return { frames, channels, height, width, even: false };
  });
  try {
    assemble(plan, inputs, CONV_TILES["registers 4×24"]);
  } catch (error) {
    // The guess may not fit the graph, where the real frames will.
    if (!hasCode(error, "invalid-model")) throw error;
  }
}
