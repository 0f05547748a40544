// Short measurements on the user's own device.

import type { Gpu } from "./gpu.ts";
import { Executor } from "./graph/executor.ts";
import { CONV_TILES, type ConvTileName, tilesFor } from "./graph/kernels/conv.ts";
import type { Plan, Step } from "./graph/steps.ts";
import { allocateGroup } from "./group.ts";

/** Keeps the choice of kernel between visits. It may forget, but never fails. */
export interface TuningCache {
  get(key: string): Promise<unknown>;
  set(key: string, value: string): Promise<void>;
}

/** Work that takes this long is well above the time that it takes to wait for a GPU. */
const LONG_ENOUGH_SECONDS = 0.03;
const ROUNDS = 3;
const PROBE = { frames: 8, width: 48, maxSide: 512 };
const PEAK = { threads: { width: 256, height: 256 }, macsPerRound: 32, maxRounds: 2 ** 16 };

async function bestSeconds(gpu: Gpu, work: () => unknown, rounds = ROUNDS): Promise<number> {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work();
    await gpu.finish();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

/** Two convolutions as wide as the shipped models'. They take one kernel, since compiling is most of the cost. */
function probe(): Plan {
  const conv = (input: string, output: string, inputChannels: number): Step => ({
    ...{ kind: "conv", inputs: [input], outputs: [output], inputChannels, outputChannels: PROBE.width, kernel: 3 },
    weights: new Float32Array(9 * inputChannels * PROBE.width).fill(1 / 9 / inputChannels),
    repeatEdges: false,
  });
  const steps: Step[] = [
    { kind: "regroup", inputs: ["frames"], outputs: ["stacked"], frames: 1, channels: 3 * PROBE.frames },
    conv("stacked", "first", 3 * PROBE.frames),
    conv("first", "second", PROBE.width),
    { kind: "pick", inputs: ["second"], outputs: ["picture"], axis: "channels", places: () => [0, 1, 2] },
  ];
  return { inputs: ["frames"], output: "picture", steps, constants: new Map() };
}

async function fastestTile(gpu: Gpu, names: ConvTileName[], macsAtOnce: number): Promise<ConvTileName> {
  const { signal } = new AbortController();
  const executors = names.map((name) => new Executor(gpu, probe(), { tile: CONV_TILES[name], macsAtOnce }));
  async function time(executor: Executor, side: number): Promise<number> {
    using input = allocateGroup(gpu, { width: 2 * side, height: side }, PROBE.frames);
    return await bestSeconds(gpu, async () => (await executor.run(input, signal))[Symbol.dispose]());
  }
  let side = 16;
  while (side < PROBE.maxSide && (await time(executors[0], side)) < LONG_ENOUGH_SECONDS) side *= 2;
  const seconds: number[] = [];
  for (const executor of executors) seconds.push(await time(executor, side));
  return names[seconds.indexOf(Math.min(...seconds))];
}

/** The convolution kernel that is fastest on this adapter. It is measured once, and again when the choice changes. */
export async function chooseTile(
  gpu: Gpu,
  adapter: string,
  macsAtOnce: number,
  cache?: TuningCache,
): Promise<ConvTileName> {
  const names = tilesFor(gpu.device);
  const key = `convolution on ${adapter}, of ${names.join(", ")}`;
  const cached = await cache?.get(key);
  const known = names.find((name) => name === cached);
  if (known) return known;
  const name = await fastestTile(gpu, names, macsAtOnce);
  await cache?.set(key, name);
  return name;
}

/** What the device does when it only multiplies and adds. */
export async function peakGflops(gpu: Gpu): Promise<number> {
  const { peak } = await gpu.pipelines(["peak"]);
  using sink = gpu.upload([new Float32Array(8)]);
  for (let rounds = 16; ; rounds *= 2) {
    const seconds = await bestSeconds(gpu, () => gpu.dispatch(peak, [rounds], [sink], PEAK.threads, 1));
    if (seconds < 3 * LONG_ENOUGH_SECONDS && rounds < PEAK.maxRounds) continue;
    return (2 * PEAK.macsPerRound * rounds * PEAK.threads.width * PEAK.threads.height) / seconds / 1e9;
  }
}
