import { floatBits } from "../gpu.ts";
import { WORKGROUP_SIDE } from "../kernels/index.ts";
import type { Launch } from "./launch.ts";
import { range, tableOf } from "./tensors.ts";

/** The alignment that every device accepts for an offset into a uniform buffer. */
export const PARAMS_BYTES = 256;
const MAX_LAYERS = 65535;

export interface Dispatch {
  launch: Launch;
  paramsOffset: number;
  workgroups: [number, number, number];
  cost: number;
}

/** Cuts launches into dispatches of at most about `maxCost`, with the buffers that tensor.wgsl reads for them. */
export function dispatchesOf(launches: Launch[], maxCost: number) {
  const tables: number[] = [];
  const words: number[][] = [];
  const dispatches = launches.flatMap((launch): Dispatch[] => {
    const { tensors, threads, layers, numbers = [], codes = [], table = [] } = launch;
    const ownTable = tables.length / 4;
    for (const word of table) tables.push(word);
    const views = range(0, 4).flatMap((index) => {
      const tensor = tensors[index];
      if (!tensor) return [0, 0, 0, 0];
      const view = [tensor.width, tensor.height, tensor.channels, tables.length / 4];
      for (const place of tableOf(tensor)) tables.push(place);
      return view;
    });
    const padded = (values: number[], length: number): number[] => range(0, length).map((index) => values[index] ?? 0);
    const [across, down] = [threads.width, threads.height].map((side) => Math.ceil(side / WORKGROUP_SIDE));
    const layerCost = threads.width * threads.height * launch.cost;
    const atOnce = Math.min(MAX_LAYERS, Math.max(1, Math.floor(maxCost / layerCost)));
    return range(0, layers, atOnce).map((first) => {
      const count = Math.min(atOnce, layers - first);
      const index = words.push([...views, ...padded(codes, 4), ...floatBits(padded(numbers, 4)), first, ownTable]) - 1;
      return {
        launch,
        paramsOffset: index * PARAMS_BYTES,
        workgroups: launch.layersFirst ? [count, down, across] : [across, down, count],
        cost: count * layerCost,
      };
    });
  });
  const params = new Uint32Array((words.length * PARAMS_BYTES) / 4);
  for (const [index, own] of words.entries()) params.set(own, (index * PARAMS_BYTES) / 4);
  return { dispatches, params, tables: Uint32Array.from(tables) };
}
