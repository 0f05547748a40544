// A fixed filter, such as "each sample less the mean around it", has few distinct weights. Adding the samples that share
// a weight leaves few multiplications, and sums that neighbouring cells have in common.

import type { Constant } from "../../../core/src/model/onnx.ts";
import type { Stencil, Term } from "../program.ts";

/** A layer of 3×3 computes its stencil nine times, so a stencil must be that much cheaper than the plain convolution. */
const LEAST_SAVING = 9;

function commonest(values: number[]): number {
  const countOf = (value: number): number => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (countOf(value) > countOf(best) ? value : best));
}

/** Each channel's filter is a box of its commonest weight, plus the taps that differ from that. */
function termsOf(filters: number[][]): Term[] {
  const terms: Term[] = [];
  function add(weight: number, channel: number, taps: number[]): void {
    if (weight === 0) return;
    const alike = terms.find((term) => term.weight === weight && term.taps.join() === taps.join());
    if (alike) alike.channels.push(channel);
    else terms.push({ weight, channels: [channel], taps });
  }
  for (const [channel, filter] of filters.entries()) {
    const box = commonest(filter);
    add(box, channel, [...filter.keys()]);
    for (const [tap, weight] of filter.entries()) add(weight - box, channel, [tap]);
  }
  return terms;
}

/** Undefined for a convolution that is better off in a kernel of its own. */
export function stencilOf({ dims, values = new Float32Array() }: Constant, biases?: Constant): Stencil | undefined {
  const [outputCount, channels, side] = dims;
  const filterAt = (index: number): number[] => [...values.subarray(index * side ** 2, (index + 1) * side ** 2)];
  const outputs = Array.from({ length: outputCount }, (_, output) => ({
    bias: biases?.values?.[output] ?? 0,
    terms: termsOf(Array.from({ length: channels }, (_, channel) => filterAt(output * channels + channel))),
  }));
  const products = outputs.flatMap(({ terms }) => terms).length;
  return LEAST_SAVING * products <= values.length ? { side, outputs } : undefined;
}
