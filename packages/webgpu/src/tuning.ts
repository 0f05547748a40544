// Short measurements on the user's own device.

import type { Gpu } from "./gpu.ts";
import { Executor } from "./graph/executor.ts";
import { CONV_TILES, type ConvTileName, tilesFor, withHalf, withWinograd } from "./graph/kernels/conv.ts";
import { nodeOf } from "./graph/onnx/node-reader.ts";
import { planGraph } from "./graph/plan.ts";
import type { GraphPlan } from "./graph/steps.ts";
import { allocateGroup } from "./group.ts";
import { speedsOf } from "./stopwatch.ts";

/** Keeps the choice of kernel between visits. It may forget, but never fails. */
export interface TuningCache {
  get(key: string): Promise<unknown>;
  set(key: string, value: string): Promise<void>;
}

/** An amount of one is a square of `side` pixels. The most at once fits the smallest buffer that a device may have. */
const PROBE = { frames: 8, width: 48, side: 32, mostAtOnce: 128 };
const PEAK = { threads: { width: 256, height: 256 }, macsPerRound: 32, rounds: 16, mostAtOnce: 1024, seconds: 0.1 };

/** Two convolutions as wide as the shipped models'. They take one kernel, since compiling is most of the cost. */
function probe(): GraphPlan {
  const filters = (inputs: number) => ({
    dims: [PROBE.width, inputs, 3, 3],
    values: new Float32Array(9 * inputs * PROBE.width).fill(1 / 9 / inputs),
  });
  const pads = [1, 1, 1, 1];
  const nodes = [
    nodeOf("Reshape", ["frames"], ["stacked"], { shape: [1, -1, 0, 0] }),
    nodeOf("Conv", ["stacked", "narrow"], ["first"], { pads }),
    nodeOf("Conv", ["first", "wide"], ["second"], { pads }),
    nodeOf("Slice", ["second"], ["picture"], { starts: [0], ends: [3], axes: [1] }),
  ];
  const constants = new Map(Object.entries({ narrow: filters(3 * PROBE.frames), wide: filters(PROBE.width) }));
  return planGraph({ opset: 1, inputs: ["frames"], outputs: ["picture"], nodes, constants, shapes: new Map() });
}

async function fastestOf<Name extends ConvTileName>(gpu: Gpu, names: Name[]): Promise<Name> {
  const { signal } = new AbortController();
  const works = names.map((name) => {
    const executor = new Executor(gpu, probe(), CONV_TILES[name]);
    return async (amount: number): Promise<void> => {
      const squares = Math.min(amount, PROBE.mostAtOnce);
      const across = 2 ** Math.ceil(Math.log2(squares) / 2);
      const size = { width: PROBE.side * across, height: (PROBE.side * squares) / across };
      using input = allocateGroup(gpu, size, PROBE.frames);
      for (let done = 0; done < amount; done += squares) (await executor.run(input, signal))[Symbol.dispose]();
    };
  });
  // A driver may reject one kernel and take the others.
  const usable: number[] = [];
  const faults: unknown[] = [];
  for (const [index, work] of works.entries())
    await work(1).then(
      () => usable.push(index),
      (fault) => faults.push(fault),
    );
  if (usable.length === 0) throw faults[0];
  const speeds = await speedsOf(
    gpu,
    usable.map((index) => works[index]),
  );
  return names[usable[speeds.indexOf(Math.max(...speeds))]];
}

/**
 * The convolution kernel that is fastest on this adapter, for a graph that `allowsHalf` precision or does not. It is
 * measured once, and again when the choice changes.
 */
export async function chooseTile(
  gpu: Gpu,
  adapter: string,
  allowsHalf: boolean,
  cache?: TuningCache,
): Promise<ConvTileName> {
  async function fastestKnown<Name extends ConvTileName>(names: Name[]): Promise<Name> {
    const key = `convolution on ${adapter}, of ${names.join("; ")}`;
    const cached = await cache?.get(key);
    const name = names.find((one) => one === cached) ?? (await fastestOf(gpu, names));
    if (name !== cached) await cache?.set(key, name);
    return name;
  }
  // The tile is chosen by itself, since the layers that Winograd does not suit use it too.
  const direct = await fastestKnown(tilesFor(gpu.device));
  const full = await fastestKnown([direct, withWinograd(direct)]);
  return allowsHalf && gpu.device.features.has("shader-f16") ? fastestKnown([full, withHalf(direct)]) : full;
}

/** What the device does when it only multiplies and adds. */
export async function peakGflops(gpu: Gpu): Promise<number> {
  const { peak } = await gpu.pipelines(["peak"]);
  using sink = gpu.upload([new Float32Array(8)]);
  function work(amount: number): void {
    const atOnce = Math.min(amount, PEAK.mostAtOnce);
    for (let done = 0; done < amount; done += atOnce)
      gpu.dispatch(peak, [PEAK.rounds * atOnce], [sink], PEAK.threads, 1);
  }
  const [speed] = await speedsOf(gpu, [work], PEAK.seconds);
  return (2 * PEAK.macsPerRound * PEAK.rounds * PEAK.threads.width * PEAK.threads.height * speed) / 1e9;
}
