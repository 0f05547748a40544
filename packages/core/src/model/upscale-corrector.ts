// A model for any scale: Lanczos scales both ways, and a network corrects the YUV planes of each enlarged frame.

import type { Backend } from "../backend/backend.ts";
import type { Group } from "../backend/group.ts";
import type { Network } from "../backend/network.ts";
import { RescaleError } from "../support/errors.ts";
import { cellsAcross, fromCells, toCells } from "../video/cells.ts";
import { type Bytes, type FrameFormat, rgbaFormat, sameSize } from "../video/frame.ts";
import { filterModel } from "./classical.ts";
import type { Manifest } from "./manifest.ts";
import type { Adaptable, Model, ModelInfo } from "./model.ts";
import { runTiled } from "./tiling.ts";
import { applyChange, weightsIn } from "./weight-change.ts";

type GraphReader = (graph: Manifest["graphs"]["up"]) => Promise<Bytes>;

/** One graph, loaded on each backend that asks for it. */
class Networks implements Disposable {
  readonly #loaded = new WeakMap<Backend, Network>();
  #latest?: WeakRef<Backend>;

  constructor(private readonly load: (backend: Backend) => Promise<Network>) {}

  async on(backend: Backend): Promise<Network> {
    const network = this.#loaded.get(backend) ?? (await this.load(backend));
    this.#loaded.set(backend, network);
    this.#latest = new WeakRef(backend);
    return network;
  }

  /** Earlier backends have freed theirs. */
  [Symbol.dispose](): void {
    const backend = this.#latest?.deref();
    if (!backend) return;
    this.#loaded.get(backend)?.[Symbol.dispose]();
    this.#loaded.delete(backend);
  }
}

export function upscaleCorrector(manifest: Manifest, own: ModelInfo, readGraph: GraphReader): Model {
  const { graphs, adaptation, maxScale, halfPrecision, receptiveField } = manifest;
  const ranges = [...graphs.ranges, { ...graphs.up, upTo: Number.POSITIVE_INFINITY }].map((graph) => ({
    graph,
    generic: new Networks(async (backend) => backend.load(await readGraph(graph), halfPrecision)),
  }));
  const rangeOf = (scale: number) => ranges[ranges.findIndex(({ graph }) => scale <= graph.upTo)];
  const reach = Math.ceil((receptiveField?.up ?? 0) / 2);

  function modelOf(scale: number, networks: Networks): Model {
    const filter = filterModel("lanczos", scale);

    async function correct(frame: Bytes, format: FrameFormat, backend: Backend, signal: AbortSignal): Promise<Bytes> {
      const network = await networks.on(backend);
      async function runTile(tile: Group): Promise<Group> {
        const output = await network.run(tile, signal);
        if (output.count === tile.count && sameSize(output, tile)) return output;
        output[Symbol.dispose]();
        throw new RescaleError(
          "invalid-model",
          `${rangeOf(scale).graph.file} of ${own.id} does not give the cells that it takes`,
        );
      }
      const halves = rgbaFormat(cellsAcross(format));
      using cells = backend.upload(toCells(frame, format), halves);
      const share = network.shareThatFits?.(cells, []) ?? 1;
      const tiling = { reach, share, inputUnit: 1, outputUnit: 1, outputFrames: cells.count };
      using corrected = await runTiled(runTile, cells, tiling, backend);
      return fromCells(await backend.download(corrected, halves), frame, format);
    }

    const { channels, changesSource, cell } = filter.info;
    return {
      info: { ...own, scale, maxScale, channels, changesSource, cell, correctsUpscale: true, canAdapt: !!adaptation },
      prepare: async (backend) => void (await networks.on(backend)),
      async run(direction, input, backend, signal, conditions) {
        if (direction === "down") return filter.run(direction, input, backend, signal, conditions);
        using large = await filter.run(direction, input, backend, signal, conditions);
        const coding = large.pixelFormat.channels === "yuv" ? large.pixelFormat : rgbaFormat(large);
        const format: FrameFormat = {
          ...rgbaFormat(large),
          matrix: coding.matrix,
          fullRange: coding.fullRange,
          layout: "yuv444p",
        };
        const frames: Bytes[] = [];
        for (const frame of await backend.download(large, format))
          frames.push(await correct(frame, format, backend, signal));
        return backend.upload(frames, format, large.pixelFormat.channels);
      },
      onPlanes(work, conditions) {
        const scaled = filter.onPlanes?.(work, conditions);
        if (!scaled || work.direction === "down") return scaled;
        return async (frame, backend, signal) =>
          correct(await scaled(frame, backend, signal), work.to, backend, signal);
      },
    };
  }

  function adaptableAt(scale: number): Adaptable | undefined {
    const { step } = graphs;
    if (!adaptation || !step) return undefined;
    const { batch, patch, tensors } = adaptation;
    const { graph } = rangeOf(scale);
    return {
      batch,
      patch,
      weights: tensors.reduce((sum, { count }) => sum + count, 0),
      readWeights: async () => weightsIn(await readGraph(graph), tensors),
      async loadStep({ trainer, name }) {
        if (!trainer) throw new RescaleError("backend-unavailable", `the ${name} backend cannot adapt a model here`);
        return trainer.load(await readGraph(step));
      },
      changed(change) {
        // f16 is proven only for the shipped weights.
        const networks = new Networks(async (backend) =>
          backend.load(applyChange(await readGraph(graph), tensors, change)),
        );
        return { ...modelOf(scale, networks), [Symbol.dispose]: () => networks[Symbol.dispose]() };
      },
    };
  }

  const atScale = (scale: number): Model => ({
    ...modelOf(scale, rangeOf(scale).generic),
    atScale: maxScale === undefined ? undefined : atScale,
    adaptable: adaptableAt(scale),
  });
  return atScale(own.scale);
}
