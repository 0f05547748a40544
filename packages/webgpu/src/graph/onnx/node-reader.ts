import type { Node } from "@rescale/core/model";
import { unsupported } from "../unsupported.ts";
import type { Known } from "./arrays.ts";

export interface KnownArrays {
  get(name: string): Known | undefined;
}

export function nodeOf(op: string, inputs: string[], outputs: string[], attributes: object = {}): Node {
  return { name: "", op, inputs, outputs, attributes: new Map(Object.entries(attributes)) };
}

/** A node, with its attributes and its known inputs at hand. */
export class NodeReader {
  readonly op: string;
  readonly inputs: string[];
  readonly outputs: string[];

  constructor(
    readonly node: Node,
    private readonly known: KnownArrays,
  ) {
    ({ op: this.op, inputs: this.inputs, outputs: this.outputs } = node);
  }

  /** The same node, once more of its inputs are known. */
  knowing(more: KnownArrays): NodeReader {
    return new NodeReader(this.node, { get: (name) => more.get(name) ?? this.known.get(name) });
  }

  numbers(name: string, fallback: number[]): number[] {
    const value = this.node.attributes.get(name);
    return Array.isArray(value) ? value : fallback;
  }

  number(name: string, fallback: number): number {
    return this.numbers(name, [fallback])[0];
  }

  text(name: string, fallback: string): string {
    return String(this.node.attributes.get(name) ?? fallback);
  }

  isKnown(input: number): boolean {
    return this.known.get(this.inputs[input]) !== undefined;
  }

  constant(input: number): Known {
    const known = this.known.get(this.inputs[input]);
    if (!known) throw unsupported(`a ${this.op} whose parameters are not constants`);
    return known;
  }

  /** An input, which early opsets had as an attribute of this name. */
  parameter(name: string, input: number, fallback: number[] = []): number[] {
    return this.inputs[input] ? [...this.constant(input).values] : this.numbers(name, fallback);
  }

  refuse(unless: string): never {
    throw unsupported(`a ${this.op} other than ${unless}`);
  }
}
