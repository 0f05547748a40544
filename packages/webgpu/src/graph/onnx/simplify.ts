// A graph as an exporter writes it, in the few nodes that the planner knows.

import type { Graph, Node } from "@rescale/core/model";
import { canEvaluate, evaluate } from "./arithmetic.ts";
import type { Known } from "./arrays.ts";
import { rewrite } from "./idioms.ts";
import { NodeReader } from "./node-reader.ts";

export interface SimpleGraph {
  nodes: NodeReader[];
  constants: Map<string, Known>;
}

/** Folds its constants, puts one node for each idiom, and drops what the output then does not need. */
export function simplify(graph: Graph): SimpleGraph {
  const constants = new Map<string, Known>();
  for (const [name, { dims, values, isWhole }] of graph.constants)
    if (values) constants.set(name, { dims, values, isWhole });
  const producers = new Map<string, NodeReader>();
  const nodes: NodeReader[] = [];

  function add(written: Node): void {
    const node = new NodeReader(written, constants);
    if (canEvaluate(node.op) && node.inputs.every((name) => !name || constants.has(name))) {
      for (const [place, known] of evaluate(node).entries()) constants.set(node.outputs[place], known);
      return;
    }
    for (const made of rewrite(node, { producers, constants }) ?? [written]) {
      const reader = new NodeReader(made, constants);
      nodes.push(reader);
      for (const name of made.outputs) producers.set(name, reader);
    }
  }
  for (const node of graph.nodes) add(node);

  const needed = new Set(graph.outputs);
  const kept = nodes.toReversed().filter(({ inputs, outputs }) => {
    if (!outputs.some((name) => needed.has(name))) return false;
    for (const name of inputs) needed.add(name);
    return true;
  });
  return { nodes: kept.reverse(), constants };
}
