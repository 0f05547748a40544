import { CELLS_BUFFER, type KernelProgram, type Layer, type Operand } from "../program.ts";

/** Takes a program in which each layer has a buffer of its own, and lets layers reuse those that nothing needs any more. */
export function assignBuffers({ channels, layers }: KernelProgram): KernelProgram {
  const assigned: KernelProgram = { channels: [channels[CELLS_BUFFER]], layers: [] };
  /** For each buffer of the result, which of the given ones it holds now. */
  const holds = [CELLS_BUFFER];
  const moved = ({ buffer, slope }: Operand): Operand => ({ buffer: holds.indexOf(buffer), slope });

  function outputOf(layer: Layer, later: Layer[]): number {
    if (later.length === 0) return CELLS_BUFFER;
    // A residual is read at the cell that is written, so its buffer can be updated in place.
    const needed = [layer.input, ...later.flatMap(({ input, residual = input }) => [input, residual])];
    const isFree = (held: number): boolean =>
      held !== CELLS_BUFFER &&
      channels[held] === channels[layer.output] &&
      needed.every(({ buffer }) => buffer !== held);
    if (layer.residual && isFree(layer.residual.buffer)) return holds.indexOf(layer.residual.buffer);
    const free = holds.findIndex(isFree);
    return free >= 0 ? free : assigned.channels.push(channels[layer.output]) - 1;
  }

  for (const [index, layer] of layers.entries()) {
    const output = outputOf(layer, layers.slice(index + 1));
    const residual = layer.residual && moved(layer.residual);
    assigned.layers.push({ ...layer, input: moved(layer.input), residual, output });
    holds[output] = layer.output;
  }
  return assigned;
}
