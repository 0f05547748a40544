// The simple steps, as the launches that make their outputs.

import { sameSize, scaleSize } from "@rescale/core/video";
import { floatBits } from "../gpu.ts";
import { type PlainKernel, plainKernel } from "./kernels/index.ts";
import type { Assembler, Launch } from "./launch.ts";
import { MAP_OPS, type MapOp, type PlainStep, type Taps } from "./steps.ts";
import {
  broadcast,
  broadcastShape,
  expectShapes,
  range,
  regroup,
  type Shape,
  sameShape,
  type Tensor,
  totalPlanes,
} from "./tensors.ts";

export const COLOURS = 3;
const DETAIL_CHANNELS = 45;
const HAAR_BLOCK = 4;
const DEGRADATION = { scale: 3, taps: 31 ** 2, inverseTaps: 9 * 25 ** 2 };

/** Reading a plane's value takes about as long as this many multiply-adds. */
const READ_COST = 32;

type Details = Partial<Pick<Launch, "numbers" | "codes" | "table" | "threads" | "layers" | "layersFirst">> & {
  reads?: number;
};

/** Unless `details` say otherwise, a thread makes one value of one of the output's planes. */
export function launchPlain(
  assembler: Assembler,
  name: PlainKernel,
  tensors: Launch["tensors"],
  details: Details = {},
): Tensor {
  const [output] = tensors;
  const { reads = 2, threads = output, layers = totalPlanes(output), ...rest } = details;
  assembler.launch({ kernel: plainKernel(name), tensors, threads, layers, cost: READ_COST * reads, ...rest });
  return output;
}

export function map(assembler: Assembler, op: MapOp, [first, second = first]: Tensor[], numbers?: number[]): Tensor {
  const output = assembler.allocate(broadcastShape(first, second, op));
  const details = { numbers, codes: [MAP_OPS.indexOf(op)] };
  return launchPlain(assembler, "map", [output, broadcast(first, output), broadcast(second, output)], details);
}

export function operate(step: PlainStep, inputs: Tensor[], assembler: Assembler): Tensor[] {
  const [first, second, third] = inputs;
  const make = (name: PlainKernel, change: Partial<Shape>, details?: Details): Tensor =>
    launchPlain(assembler, name, [assembler.allocate({ ...first, ...change }), first, second, third], details);
  const byFrame = { layers: first.frames, reads: first.channels };

  switch (step.kind) {
    case "regroup":
      return [regroup(first, step)];
    case "map":
      return [map(assembler, step.op, inputs, step.numbers)];
    case "reduce":
      return [step.axes.reduce((input, axis) => pool(assembler, input, { [axis]: 1 }, step.mean), first)];
    case "pool":
      return [pool(assembler, first, { width: step.side, height: step.side }, true)];
    case "halve":
      expectShapes(first.width % 2 === 0 && first.height % 2 === 0, "Halve");
      return [pool(assembler, first, scaleSize(first, 1 / 2), true)];
    case "softmax":
      return [make("softmax", {}, byFrame)];
    case "warp":
      expectShapes(sameShape(second, { ...first, channels: 2 }), "Warp");
      return [make("warp", {}, { reads: 16 })];
    case "haar": {
      const small = scaleSize(first, 1 / HAAR_BLOCK);
      expectShapes(first.channels === COLOURS && sameSize(scaleSize(small, HAAR_BLOCK), first), "Haar4");
      const [low, high] = [COLOURS, DETAIL_CHANNELS].map((channels) =>
        assembler.allocate({ ...first, ...small, channels }),
      );
      return [launchPlain(assembler, "haar", [low, first, undefined, high], { reads: DETAIL_CHANNELS }), high];
    }
    case "inverse_haar":
      expectShapes(first.channels === COLOURS && sameShape(second, { ...first, channels: DETAIL_CHANNELS }), "Haar4");
      return [make("inverse_haar", scaleSize(first, HAAR_BLOCK), { threads: first, reads: DETAIL_CHANNELS })];
    case "degrade": {
      const small = scaleSize(first, 1 / DEGRADATION.scale);
      expectShapes(sameSize(scaleSize(small, DEGRADATION.scale), first), "Degrade3");
      return [make("degrade", small, { codes: [second.frames], reads: DEGRADATION.taps })];
    }
    case "undegrade": {
      const details = { codes: [second.frames], threads: first, reads: DEGRADATION.inverseTaps / 4 };
      return [make("undegrade", scaleSize(first, DEGRADATION.scale), details)];
    }
  }
}

export function resize(
  assembler: Assembler,
  input: Tensor,
  { rows, columns }: Record<"rows" | "columns", Taps[]>,
): Tensor {
  expectShapes(rows.length > 0 && columns.length > 0, "a Resize");
  const output = assembler.allocate({ ...input, width: columns.length, height: rows.length });
  const four = (values: number[]): number[] => range(0, 4).map((tap) => values[tap] ?? 0);
  const table = [...rows, ...columns].flatMap(({ places, weights }) => [...four(places), ...floatBits(four(weights))]);
  const taps = rows[0].places.length;
  return launchPlain(assembler, "resize", [output, input], { table, codes: [taps], reads: taps ** 2 });
}

export function pool(assembler: Assembler, input: Tensor, change: Partial<Shape>, mean: boolean): Tensor {
  const output = assembler.allocate({ ...input, ...change });
  const reads = (input.width * input.height * input.channels) / (output.width * output.height * output.channels);
  return launchPlain(assembler, change.channels ? "sum_channels" : "pool", [output, input], {
    codes: [Number(mean)],
    reads,
  });
}
