import { RescaleError } from "../support/errors.ts";
import type { Size } from "../video/frame.ts";
import type { Group } from "./group.ts";

/** One ONNX graph from RGB `[frames, 3, height, width]` in 0..1 to the same, with its result rounded to the input's depth. */
export interface Network<G extends Group = Group> extends Disposable {
  run(input: G, signal: AbortSignal, sideInputs?: SideInput[]): Promise<G>;
  /** Set if it knows its memory: how much of such an input it can take at once. The side inputs' values do not count. */
  shareThatFits?(input: G, sideInputs: SideInput[]): number;
}

/** An input of a graph beside the frames: `[frames, channels, height, width]` at the small video's size. */
export interface SideInput extends Size {
  name: "qp" | "blur" | "noise";
  channels: number;
  /** A number stands for that value all over. */
  values: number | Float32Array;
}

/**
 * Which of a graph's inputs takes the frames, and then which takes each side input. They are matched by name. A graph
 * with names of its own takes them in the order given.
 */
export function matchInputs(graphInputs: readonly string[], sideInputs: SideInput[]): string[] {
  if (graphInputs.length !== 1 + sideInputs.length) {
    throw new RescaleError(
      "invalid-model",
      "a model's graph must take the frames, and a QP, blur or noise only where model.json says so",
    );
  }
  const names: string[] = sideInputs.map(({ name }) => name);
  const others = graphInputs.filter((name) => !names.includes(name));
  return others.length === 1 ? [...others, ...names] : [...graphInputs];
}
