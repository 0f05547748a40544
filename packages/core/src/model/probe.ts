// Works out what a plain ONNX network does, from its graph and a few trial runs.

import type { GraphRuntime, LoadedGraph, Tensors } from "../backend/runtime.ts";
import { messageOf, RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import { type Graph, readOnnx, withOutputs } from "./onnx.ts";

const COLOURS = 3;
const MULTIPLES = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64];
/** Every one of `MULTIPLES` divides it. */
const SIDE = 192;
const NARROW_SIDE = 64;
/** How far the mean of a result may lie from that of its input. */
const BRIGHTNESS_TOLERANCE = 0.2;

export interface Probed {
  /** The output's side for each pixel of the input's. */
  factor: number;
  frames: { taken: number; given: number };
  /** The input's sides must be multiples of this. */
  multiple: number;
  /** In pixels of the input. Null if it sees the whole frame. */
  reach: number | null;
  parameters: number;
  /** For each pixel of the input's frames. */
  macs: number;
}

type Tensor = Tensors[string];

const product = (values: number[]): number => values.reduce((all, value) => all * value, 1);
const meanOf = ({ data }: Tensor): number => data.reduce((sum, value) => sum + value) / data.length;

function pictures(frames: number, height: number, width: number): Tensor {
  const data = Float32Array.from(
    { length: frames * COLOURS * height * width },
    (_, at) => 0.5 + 0.2 * Math.sin(at % width) * Math.cos(at / width / 3),
  );
  return { data, dims: [frames, COLOURS, height, width] };
}

function faultInShape({ inputs, shapes }: Graph): string | undefined {
  if (inputs.length !== 1) return `it has ${inputs.length} inputs, and only a model.json can say what they are`;
  const shape = shapes.get(inputs[0]) ?? [];
  const [, channels = COLOURS, height, width] = shape;
  const written = shape.map((length) => length ?? "any").join("×");
  if (shape.length !== 4 || channels !== COLOURS)
    return `it takes a tensor of ${written}, and must take RGB as frames×3×height×width`;
  return height || width ? `it takes only ${written}: export it with a dynamic height and width` : undefined;
}

/** Of convolutions and matrix products, which are nearly all of a network's work. */
async function countMacs(
  onnx: Bytes,
  graph: Graph,
  input: Tensor,
  runtime: GraphRuntime,
  signal: AbortSignal,
): Promise<number> {
  const nodes = graph.nodes.filter(({ op }) => ["Conv", "ConvTranspose", "MatMul"].includes(op));
  const names = new Set(
    nodes.flatMap(({ op, inputs, outputs }) =>
      op === "Conv" ? [inputs[1], outputs[0]] : [...inputs.slice(0, 2), outputs[0]],
    ),
  );
  const hidden = [...names].filter(
    (name) => !graph.constants.has(name) && ![...graph.inputs, ...graph.outputs].includes(name),
  );
  using opened = await runtime.load(withOutputs(onnx, hidden));
  const feeds = { [graph.inputs[0]]: input };
  const tensors = { ...feeds, ...(await opened.compute(feeds, signal)) };
  const dimsOf = (name: string): number[] => (graph.constants.get(name) ?? tensors[name]).dims;
  return nodes.reduce((sum, { op, inputs: [features, weights], outputs: [result] }) => {
    if (op === "MatMul") return sum + product(dimsOf(result)) * (dimsOf(features).at(-1) ?? 1);
    return sum + product(dimsOf(op === "Conv" ? result : features)) * product(dimsOf(weights).slice(1));
  }, 0);
}

/** How far a change in the first columns shows in the result. */
function reachOf(before: Tensor, after: Tensor, factor: number): number | null {
  const width = before.dims[3];
  const last = after.data.reduce(
    (furthest, value, at) => (Math.abs(value - before.data[at]) > 1e-6 ? Math.max(furthest, at % width) : furthest),
    0,
  );
  // What is too faint to show here may still be there.
  return last < 0.75 * width ? Math.ceil((1.25 * (last + 1)) / factor) : null;
}

export async function probeNetwork(
  onnx: Bytes,
  name: string,
  runtime: GraphRuntime,
  signal: AbortSignal,
): Promise<Probed> {
  const refusal = (why: string): RescaleError => new RescaleError("invalid-model", `${name} cannot be used: ${why}`);
  const graph = readOnnx(onnx);
  const fault = faultInShape(graph);
  if (fault) throw refusal(fault);
  using opened: LoadedGraph = await runtime.load(onnx);
  const run = async (input: Tensor): Promise<Tensor> =>
    (await opened.compute({ [graph.inputs[0]]: input }, signal))[graph.outputs[0]];

  const taken = graph.shapes.get(graph.inputs[0])?.[0] ?? 1;
  const input = pictures(taken, SIDE, SIDE);
  const output = await run(input).catch((error: unknown) =>
    Promise.reject(refusal(`it fails on float32 frames of ${SIDE}×${SIDE}: ${messageOf(error)}`)),
  );
  const [given, channels, height, width] = output.dims;
  const factor = width / SIDE;
  if (
    output.dims.length !== 4 ||
    channels !== COLOURS ||
    height !== width ||
    ![factor, 1 / factor].some(Number.isInteger)
  )
    throw refusal(
      `from ${input.dims.join("×")} it makes ${output.dims.join("×")}, which is no RGB picture at a whole scale`,
    );
  if (!(Math.abs(meanOf(output) - meanOf(input)) < BRIGHTNESS_TOLERANCE))
    throw refusal(
      `mid-grey frames come out at ${meanOf(output).toPrecision(2)}, and both sides must be RGB from 0 to 1`,
    );

  let multiple: number | undefined;
  for (const candidate of MULTIPLES) {
    // An odd multiple, which no larger candidate divides.
    const side = candidate * (Math.floor(NARROW_SIDE / candidate) | 1);
    const sides = await run(pictures(taken, side, side + 2 * candidate)).then(
      ({ dims }) => dims.slice(2).join(),
      () => "",
    );
    if (sides !== [factor * side, factor * (side + 2 * candidate)].join()) continue;
    multiple = candidate;
    break;
  }
  if (!multiple) throw refusal(`it needs sides that are multiples of more than ${MULTIPLES.at(-1)}`);

  const changed = { ...input, data: input.data.map((value, at) => (at % SIDE < multiple ? 1 - value / 4 : value)) };
  return {
    factor,
    frames: { taken, given },
    multiple,
    reach: reachOf(output, await run(changed), factor),
    parameters: [...graph.constants.values()].reduce((sum, { dims }) => sum + product(dims), 0),
    macs: (await countMacs(onnx, graph, input, runtime, signal)) / (taken * SIDE ** 2),
  };
}
