import type { WeightPlace } from "../../../core/src/model/graph-weights.ts";
import type { Constant, Graph } from "../../../core/src/model/onnx.ts";
import type { WeightTensor } from "../program.ts";

/** The weights that a program uses, in one list. */
export class WeightTable {
  /** Without their gains, in the list's order. */
  readonly tensors: number[][] = [];
  /** How many a tag may change. They come first. */
  readonly adaptable: number;
  readonly #places = new Map<Constant, WeightTensor>();
  #count = 0;

  constructor(graph: Graph, places: WeightPlace[]) {
    for (const { offset, count, gain } of places) {
      const constant = [...graph.constants.values()].find((own) => own.offset === offset);
      if (constant?.values?.length !== count)
        throw new Error(`model.json lists ${count} adaptable weights at byte ${offset}, which are not one raw tensor`);
      this.add(constant, gain);
    }
    this.adaptable = this.#count;
  }

  has(constant: Constant): boolean {
    return this.#places.has(constant);
  }

  /** As the graph has them. */
  valuesOf(tensor: WeightTensor): Float32Array | undefined {
    return [...this.#places].find(([, own]) => own === tensor)?.[0].values;
  }

  /** A tensor that is here already keeps its place and its gain. */
  add(constant: Constant, gain = 1): WeightTensor {
    const known = this.#places.get(constant);
    if (known) return known;
    const tensor = { start: this.#count, gain };
    const values = Array.from(constant.values ?? [], (value) => value / gain);
    this.tensors.push(values);
    this.#count += values.length;
    this.#places.set(constant, tensor);
    return tensor;
  }
}
