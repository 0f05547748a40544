// Every kind of ONNX convolution, as the one kind that the kernel computes.

import type { Node } from "@rescale/core/model";
import type { ConvStep, Window, Windows } from "../steps.ts";
import { range } from "../tensors.ts";
import { type Known, lazy, workOut } from "./arrays.ts";
import { type NodeReader, nodeOf } from "./node-reader.ts";

const floatsOf = ({ values }: Known): Float32Array =>
  values instanceof Float32Array ? values : Float32Array.from(values);

export function windowsOf(node: NodeReader): Windows {
  const { dims } = node.constant(1);
  const padding = node.text("auto_pad", "NOTSET");
  const [down, across] = [0, 1].map((axis): Window => {
    const taps = dims[2 + axis];
    const stride = node.numbers("strides", [1, 1])[axis];
    const dilation = node.numbers("dilations", [1, 1])[axis];
    const pads = node.numbers("pads", [0, 0, 0, 0]);
    if (dims.length !== 4 || !(Math.min(taps, stride, dilation) >= 1)) node.refuse("in two dimensions");
    if (!padding.startsWith("SAME")) return { taps, stride, dilation, before: pads[axis], after: pads[2 + axis] };
    if (stride > 1 || node.op !== "Conv") node.refuse("with its padding written out");
    const both = dilation * (taps - 1);
    const before = padding === "SAME_UPPER" ? Math.floor(both / 2) : Math.ceil(both / 2);
    return { taps, stride, dilation, before, after: both - before };
  });
  return { down, across };
}

/** Groups that are narrower than a plane are joined, with zeros between them, until they fill whole planes. */
function inWholePlanes(weights: Known, groups: number): { weights: Known; groups: number } {
  const [outputs, inputs, ...taps] = weights.dims;
  const ownOutputs = outputs / groups;
  const fills = (count: number): boolean => (count * inputs) % 4 === 0 && (count * ownOutputs) % 4 === 0;
  const joined = range(1, groups).find((count) => groups % count === 0 && fills(count)) ?? groups;
  if (joined === 1) return { weights, groups };
  const source = lazy(weights);
  const at = ([output, input, ...tap]: number[]): number =>
    Math.floor(input / inputs) === Math.floor(output / ownOutputs) % joined
      ? source.at([output, input % inputs, ...tap])
      : 0;
  return { weights: workOut({ dims: [outputs, joined * inputs, ...taps], at }), groups: groups / joined };
}

export function convStep(node: NodeReader): ConvStep {
  const windows = windowsOf(node);
  const [outputChannels] = node.constant(1).dims;
  const given = node.number("group", 1);
  if (!(given >= 1 && outputChannels % given === 0)) node.refuse("with groups of one size");
  const { weights, groups } = inWholePlanes(node.constant(1), given);
  return {
    kind: "conv",
    inputs: [node.inputs[0], "", ""],
    outputs: node.outputs,
    inputChannels: groups * weights.dims[1],
    outputChannels,
    groups,
    windows,
    weights: floatsOf(weights),
    biases: node.inputs[2] ? floatsOf(node.constant(2)) : undefined,
    repeatEdges: node.text("mode", "constant") === "edge",
  };
}

/**
 * A transposed convolution of stride s is a plain one that makes s×s pixels as channels (Shi et al., 2016), which
 * multiplies none of the zeros that lie between the input's pixels. Its new weights go into `constants`.
 */
export function asSubPixelConv(node: NodeReader, constants: Map<string, Known>): Node[] {
  const { down, across } = windowsOf(node);
  const { stride } = down;
  const isPlain = across.stride === stride && down.dilation * across.dilation === 1;
  if (!isPlain || node.numbers("output_shape", []).length > 0) node.refuse("with one stride, undilated");
  const [rows, columns] = [down, across].map(({ taps, before, after }, axis) => {
    // How many pixels of the input before and after its own reach an output pixel.
    const back = Math.floor((taps - 1 - before) / stride);
    const ahead = Math.floor((before + stride - 1) / stride);
    const surplus = taps - stride - before - after + node.numbers("output_padding", [0, 0])[axis];
    const moreCells = Math.ceil(surplus / stride);
    const tapFor = (phase: number, tap: number): number => phase + before + stride * (back - tap);
    return { taps: back + ahead + 1, back, ahead: ahead + moreCells, crop: stride * moreCells - surplus, tapFor };
  });

  const source = lazy(node.constant(1));
  const groups = node.number("group", 1);
  const inputs = source.dims[0] / groups;
  const outputs = source.dims[1];
  const phases = stride ** 2;
  function weightAt([output, input, row, column]: number[]): number {
    const y = rows.tapFor(Math.floor(output / stride) % stride, row);
    const x = columns.tapFor(output % stride, column);
    const isInside = y >= 0 && y < down.taps && x >= 0 && x < across.taps;
    const channel = Math.floor(output / phases);
    return isInside ? source.at([Math.floor(channel / outputs) * inputs + input, channel % outputs, y, x]) : 0;
  }
  const given = node.parameter("", 2);
  const [weights, biases, cells, whole] = ["weights", "biases", "cells", "whole"].map(
    (part) => `${node.outputs[0]} ${part}`,
  );
  constants.set(weights, workOut({ dims: [groups * phases * outputs, inputs, rows.taps, columns.taps], at: weightAt }));
  constants.set(
    biases,
    workOut({ dims: [groups * phases * outputs], at: ([at]) => given[Math.floor(at / phases)] ?? 0 }),
  );
  const pads = [rows.back, columns.back, rows.ahead, columns.ahead];
  return [
    nodeOf("Conv", [node.inputs[0], weights, biases], [cells], { pads, group: [groups] }),
    nodeOf("DepthToSpace", [cells], [whole], { blocksize: [stride], mode: "CRD" }),
    nodeOf("Pad", [whole], node.outputs, { pads: [0, 0, 0, 0, 0, 0, -rows.crop, -columns.crop] }),
  ];
}
