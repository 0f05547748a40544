// A restorer for any scale: Lanczos enlarges each frame, and a network corrects its YUV planes.

import type { Backend } from "../backend/backend.ts";
import { drain, StoredFrames, toGroup } from "../backend/frames.ts";
import type { Group } from "../backend/group.ts";
import { RescaleError } from "../support/errors.ts";
import { cellsAcross, fromCells, toCells } from "../video/cells.ts";
import { type Bytes, type FrameFormat, rgbaFormat, samePlanes, sameSize } from "../video/frame.ts";
import { filterRestorer } from "./filters.ts";
import { type Adaptable, FRAME_BY_FRAME, type Half, type Restorer, type RestorerInfo } from "./half.ts";
import { type GroupWork, inGroups } from "./in-groups.ts";
import { LazyNetwork } from "./lazy-network.ts";
import type { GraphFile, GraphReader, Manifest } from "./manifest.ts";
import { runTiled } from "./tiling.ts";
import { applyChange, weightsIn } from "./weight-change.ts";

type Correct = Adaptable["correct"];

function correcting({ id, receptiveField }: Manifest, { file }: GraphFile, lazy: LazyNetwork): Correct {
  const reach = Math.ceil((receptiveField?.up ?? 0) / 2);
  return async (frame, format, { backend, signal }) => {
    const network = await lazy.on(backend);
    async function runTile(tile: Group): Promise<Group> {
      const output = await network.run(tile, signal);
      if (output.count === tile.count && sameSize(output, tile)) return output;
      output[Symbol.dispose]();
      throw new RescaleError("invalid-model", `${file} of ${id} does not give the cells that it takes`);
    }
    const halves = rgbaFormat(cellsAcross(format), format.depth);
    using cells = backend.upload(toCells(frame, format), halves);
    const share = network.shareThatFits?.(cells, []) ?? 1;
    const tiling = { reach, share, inputUnit: 1, outputUnit: 1, outputFrames: cells.count };
    using corrected = await runTiled(runTile, cells, tiling, backend);
    return fromCells(await backend.download(corrected, halves), frame, format);
  };
}

function enlargingAndCorrecting(scale: number, info: RestorerInfo, correct: Correct): Half["run"] {
  const lanczos = filterRestorer("lanczos", scale);
  /** Scoring asks for a frame twice: as a group, and as planes. */
  let last = new WeakMap<Bytes, { backend: Backend; format: FrameFormat; made: Bytes }>();

  const onGroup: GroupWork = async (small, size, _conditions, device) => {
    const { backend } = device;
    using large = backend.resample(small, size, "lanczos");
    const { matrix, fullRange } = large.pixelFormat.channels === "yuv" ? large.pixelFormat : rgbaFormat(large);
    const format: FrameFormat = { ...rgbaFormat(large, large.pixelFormat.depth), matrix, fullRange, layout: "yuv444p" };
    const [frame] = await backend.download(large, format);
    return backend.upload([await correct(frame, format, device)], format, large.pixelFormat.channels);
  };
  const onGroups = inGroups("up", { scale, temporalFactor: 1 }, info, onGroup);

  return async (input, wanted, conditions, device) => {
    if (!(input instanceof StoredFrames) || input.format.layout === "rgba")
      return onGroups(input, wanted, conditions, device);
    const { backend } = device;
    const { width, height } = wanted;
    const format =
      wanted.format && samePlanes(input.format, wanted.format) ? wanted.format : { ...input.format, width, height };
    const frames: Bytes[] = [];
    for (const small of input.bytes) {
      let known = last.get(small);
      if (known?.backend !== backend || !sameSize(known.format, format) || !samePlanes(known.format, format)) {
        const one = new StoredFrames([small], input.format, input);
        const enlarging = lanczos.run(one, { width, height, count: 1, format }, conditions, device);
        const [large] = await drain(backend, enlarging, format);
        known = { backend, format, made: await correct(large, format, device) };
        last = new WeakMap([[small, known]]);
      }
      frames.push(known.made);
    }
    const corrected = new StoredFrames(frames, format, wanted);
    return format === wanted.format ? corrected : toGroup(backend, corrected, "yuv");
  };
}

/** Gives the package's restorer for a scale. Each range of scales has a graph of its own. */
export function correctingRestorers(manifest: Manifest, readGraph: GraphReader): (scale: number) => Restorer {
  const { graphs, adaptation, halfPrecision, macsPerPixel } = manifest;
  const info: RestorerInfo = {
    ...FRAME_BY_FRAME,
    macsPerPixel: macsPerPixel.up,
    network: { seesWholeFrame: false, refines: false },
    takes: { weights: adaptation !== undefined },
  };
  const ranges = [...graphs.ranges, { ...graphs.up, upTo: Number.POSITIVE_INFINITY }].map((graph) => ({
    graph,
    shipped: new LazyNetwork(async (backend) => backend.load(await readGraph(graph), halfPrecision)),
  }));

  function restorerOf(scale: number, correct: Correct, network: LazyNetwork): Restorer {
    return { info, run: enlargingAndCorrecting(scale, info, correct), prepare: (backend) => network.on(backend) };
  }

  return (scale) => {
    const { graph, shipped } = ranges[ranges.findIndex(({ graph }) => scale <= graph.upTo)];
    const correct = correcting(manifest, graph, shipped);
    const { step } = graphs;
    if (!adaptation || !step) return restorerOf(scale, correct, shipped);
    const { batch, patch, tensors } = adaptation;
    const adaptable: Adaptable = {
      batch,
      patch,
      weights: tensors.reduce((sum, { count }) => sum + count, 0),
      correct,
      readWeights: async () => weightsIn(await readGraph(graph), tensors),
      async loadStep({ trainer, name }) {
        if (!trainer) throw new RescaleError("backend-unavailable", `the ${name} backend cannot adapt a model here`);
        return trainer.load(await readGraph(step));
      },
      changed(change) {
        // f16 is proven only for the shipped weights.
        const own = new LazyNetwork(async (backend) =>
          backend.load(applyChange(await readGraph(graph), tensors, change)),
        );
        const correct = correcting(manifest, graph, own);
        return {
          ...restorerOf(scale, correct, own),
          adaptable: { ...adaptable, correct },
          [Symbol.dispose]: () => own[Symbol.dispose](),
        };
      },
    };
    return { ...restorerOf(scale, correct, shipped), adaptable };
  };
}
