import type { WeightPlace } from "../../../core/src/model/graph-weights.ts";
import type { Constant, Graph } from "../../../core/src/model/onnx.ts";
import type { WeightTensor } from "../program.ts";

/** The weights that a program uses, in one list. */
export class WeightTable {
  readonly weights: number[] = [];
  /** How many a tag may change. They come first. */
  readonly adaptable: number;
  readonly #tensors = new Map<Constant, WeightTensor>();

  constructor(graph: Graph, places: WeightPlace[]) {
    for (const { offset, count, gain } of places) {
      const constant = [...graph.constants.values()].find((own) => own.offset === offset);
      if (constant?.values?.length !== count)
        throw new Error(`model.json lists ${count} adaptable weights at byte ${offset}, which are not one raw tensor`);
      this.add(constant, gain);
    }
    this.adaptable = this.weights.length;
  }

  has(constant: Constant): boolean {
    return this.#tensors.has(constant);
  }

  /** A tensor that is here already keeps its place and its gain. */
  add(constant: Constant, gain = 1): WeightTensor {
    const known = this.#tensors.get(constant);
    if (known) return known;
    const tensor = { start: this.weights.length, gain };
    for (const value of constant.values ?? []) this.weights.push(value / gain);
    this.#tensors.set(constant, tensor);
    return tensor;
  }
}
