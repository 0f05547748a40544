// A plan, laid out for inputs of one shape: where each tensor lies, and what is launched. It needs no GPU.

import { Arena } from "./arena.ts";
import { convolve } from "./convolution.ts";
import { bytesPerValue, type ConvTile } from "./kernels/conv.ts";
import type { Assembler, Launch } from "./launch.ts";
import { normalise } from "./normalise.ts";
import { evaluate, shapeOf } from "./onnx/arithmetic.ts";
import type { Known } from "./onnx/arrays.ts";
import { tapsOf } from "./onnx/resizing.ts";
import { COLOURS, launchPlain, operate, resize } from "./operations.ts";
import type { GraphPlan, Step } from "./steps.ts";
import { broadcast, expectShapes, type Shape, type Tensor } from "./tensors.ts";
import { unsupported } from "./unsupported.ts";
import { applyMove, dimsOf, settle, type View } from "./views.ts";

export interface Program {
  /** The first takes the frames in, and the last gives them out. */
  launches: Launch[];
  /** They start with the plan's constants, packed one after another. */
  arenaBytes: number;
  /** Where each input after the frames goes, packed. */
  sideInputOffsets: number[];
  output: Shape;
}

export interface InputShape extends Shape {
  /** It has one value all over, and only that is given. */
  even: boolean;
}

const ONE_VALUE = { width: 1, height: 1, frames: 1, channels: 1 };

export function assemble(plan: GraphPlan, inputs: InputShape[], tile: ConvTile, depth = 8): Program {
  const arena = new Arena();
  const launches: Launch[] = [];
  const assembler: Assembler = {
    allocate: (shape) => arena.allocate(shape),
    launch: (launch) => launches.push(launch),
  };
  const given = [
    ...plan.constants,
    ...plan.inputs.map((name, index) => [name, inputs[index].even ? ONE_VALUE : inputs[index]] as const),
  ];
  const live = new Map<string, Tensor | View>(given.map(([name, shape]) => [name, arena.allocate(shape)]));
  const known = new Map<string, Known>();

  function value(name: string): Tensor | View {
    const found = live.get(name);
    if (found) return found;
    throw unsupported(`a graph that uses ${name} as a tensor`);
  }

  function tensor(name: string): Tensor {
    const found = value(name);
    const settled = "at" in found ? settle(found, assembler) : found;
    live.set(name, settled);
    return settled;
  }

  function outputsOf(step: Step): (Tensor | View | Known)[] {
    switch (step.kind) {
      case "shape":
        return [shapeOf(step.node, dimsOf(value(step.inputs[0])))];
      case "arithmetic":
        return evaluate(step.node.knowing(known));
      case "move":
        return applyMove(step.node.knowing(known), step.inputs.map(value), assembler);
      case "conv": {
        const [other, slopes] = step.inputs.slice(1).map((name) => (name ? tensor(name) : undefined));
        return [convolve(step, { features: tensor(step.inputs[0]), other, slopes }, tile, assembler)];
      }
      case "resize": {
        const input = tensor(step.inputs[0]);
        return [resize(assembler, input, tapsOf(step.node.knowing(known), input))];
      }
      case "normalise":
        return [normalise(step, tensor(step.inputs[0]), assembler)];
      default:
        return operate(step, step.inputs.map(tensor), assembler);
    }
  }

  const sideInputOffsets = plan.inputs.slice(1).map((name) => bytesPerValue(tile) * tensor(name).places[0]);
  const lastReaders = new Map(plan.steps.flatMap((step, index) => step.inputs.map((name) => [name, index])));
  lastReaders.set(plan.output, plan.steps.length);
  launchPlain(assembler, "from_frames", [tensor(plan.inputs[0])], { codes: [depth] });
  inputs.forEach((shape, index) => {
    if (!shape.even) return;
    const plane = assembler.allocate({ ...shape, frames: 1, channels: 1 });
    launchPlain(assembler, "map", [plane, tensor(plan.inputs[index])]);
    live.set(plan.inputs[index], broadcast(plane, shape));
  });
  plan.steps.forEach((step, index) => {
    for (const [place, made] of outputsOf(step).entries()) {
      if ("places" in made) live.set(step.outputs[place], made);
      else known.set(step.outputs[place], made);
    }
    for (const name of live.keys()) if ((lastReaders.get(name) ?? index) <= index) live.delete(name);
    arena.keepOnly(live.values());
  });
  const output = tensor(plan.output);
  expectShapes(output.channels === COLOURS, "its output");
  launchPlain(assembler, "to_frames", [output], { codes: [depth] });
  return { launches, arenaBytes: bytesPerValue(tile) * arena.length, sideInputOffsets, output };
}
