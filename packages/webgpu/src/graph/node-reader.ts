import type { Constant, Graph, Node } from "@rescale/core/model";
import { unsupported } from "./unsupported.ts";

/** A node, with its attributes and its constant inputs at hand. */
export class NodeReader {
  readonly op: string;
  readonly inputs: string[];
  readonly outputs: string[];

  constructor(
    private readonly node: Node,
    private readonly graph: Graph,
  ) {
    ({ op: this.op, inputs: this.inputs, outputs: this.outputs } = node);
  }

  numbers(name: string, fallback: number): number[] {
    const value = this.node.attributes.get(name);
    return Array.isArray(value) ? value : [fallback];
  }

  number(name: string, fallback: number): number {
    return this.numbers(name, fallback)[0];
  }

  text(name: string, fallback: string): string {
    return String(this.node.attributes.get(name) ?? fallback);
  }

  constant(input: number): Required<Pick<Constant, "dims" | "values">> {
    const { dims, values } = this.graph.constants.get(this.inputs[input]) ?? {};
    if (!dims || !values) throw unsupported(`a ${this.op} whose parameters are not constants`);
    return { dims, values };
  }

  /** `fallback` is for an optional input. */
  values(input: number, fallback?: number[]): number[] {
    return fallback && !this.inputs[input] ? fallback : [...this.constant(input).values];
  }
}
