// Group norm: each frame's groups of channels are brought to a mean of 0 and a variance of 1.

import { floatBits } from "../gpu.ts";
import type { Assembler } from "./launch.ts";
import { launchPlain, pool } from "./operations.ts";
import type { NormStep } from "./steps.ts";
import { broadcast, range, regroup, type Tensor } from "./tensors.ts";
import { unsupported } from "./unsupported.ts";

export function normalise(step: NormStep, input: Tensor, assembler: Assembler): Tensor {
  const { groups, epsilon, gains, biases } = step;
  const { frames, channels } = input;
  const isByFrame = step.frames === 0 || step.frames === frames;
  if (!isByFrame || channels % groups !== 0 || gains.length !== channels || biases.length !== channels)
    throw unsupported("a normalisation other than of groups of channels");
  const grouped = { ...input, frames: frames * groups, channels: channels / groups };
  /** From a value for each column of each channel. */
  function groupMeans(columns: Tensor): Tensor {
    const ofChannels = regroup(pool(assembler, columns, { width: 1 }, true), grouped);
    return regroup(broadcast(pool(assembler, ofChannels, { channels: 1 }, true), grouped), input);
  }
  const means = groupMeans(pool(assembler, input, { height: 1 }, true));
  const columns = assembler.allocate({ ...input, height: 1 });
  const variances = groupMeans(
    launchPlain(assembler, "column_variance", [columns, input, means], { reads: input.height }),
  );
  const table = range(0, channels, 4).flatMap((first) =>
    [gains, biases].flatMap((values) => floatBits(range(first, first + 4).map((channel) => values[channel] ?? 0))),
  );
  const output = assembler.allocate(input);
  return launchPlain(assembler, "normalise", [output, input, means, variances], { numbers: [epsilon], table });
}
