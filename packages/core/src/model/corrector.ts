// A restorer for any scale: Lanczos enlarges each frame, and a network corrects its YUV planes.

import type { Backend } from "../backend/backend.ts";
import { drain, StoredFrames, toGroup } from "../backend/frames.ts";
import type { Group } from "../backend/group.ts";
import { RescaleError } from "../support/errors.ts";
import { cellsAcross, fromCells, toCells } from "../video/cells.ts";
import { type Bytes, type FrameFormat, rgbaFormat, samePlanes, sameSize } from "../video/frame.ts";
import { filterRestorer } from "./filters.ts";
import { applyChange, type WeightPlace, weightsIn } from "./graph-weights.ts";
import {
  type Adaptable,
  type Correct,
  type Exit,
  FRAME_BY_FRAME,
  type Half,
  type Restorer,
  type RestorerInfo,
} from "./half.ts";
import { type GroupWork, inGroups } from "./in-groups.ts";
import { LazyNetwork } from "./lazy-network.ts";
import { withLumaOffsets } from "./luma-offsets.ts";
import type { GraphFile, GraphReader, Manifest } from "./manifest.ts";
import { runTiled } from "./tiling.ts";
import { type ClipWeights, setAt, type WeightChange } from "./weight-change.ts";

/** The network for a frame of the small video. The same one is given each time. */
type Choice = (frame: number, exit?: Exit) => Correct;

interface Corrector extends Disposable {
  correct: Correct;
  network: LazyNetwork;
}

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

function enlargingAndCorrecting(scale: number, info: RestorerInfo, choose: Choice): Half["run"] {
  const lanczos = filterRestorer("lanczos", scale);
  /** Scoring asks for a frame twice: as a group, and as planes. */
  let last = new WeakMap<Bytes, { backend: Backend; format: FrameFormat; correct: Correct; made: Bytes }>();

  const onGroup: GroupWork = async (small, size, { window, exit }, device) => {
    const { backend } = device;
    const correct = choose(window?.frames[0] ?? 0, exit);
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
    for (const [place, small] of input.bytes.entries()) {
      const correct = choose(conditions.window?.frames[place] ?? 0, conditions.exit);
      let known = last.get(small);
      const isSameWork = known?.backend === backend && known.correct === correct;
      if (!known || !isSameWork || !sameSize(known.format, format) || !samePlanes(known.format, format)) {
        const one = new StoredFrames([small], input.format, input);
        const enlarging = lanczos.run(one, { width, height, count: 1, format }, conditions, device);
        const [large] = await drain(backend, enlarging, format);
        known = { backend, format, correct, made: await correct(large, format, device) };
        last = new WeakMap([[small, known]]);
      }
      frames.push(known.made);
    }
    const corrected = new StoredFrames(frames, format, wanted);
    return format === wanted.format ? corrected : toGroup(backend, corrected, "yuv");
  };
}

/** Only the sets in use are loaded, so memory does not grow with their number. */
function bySet(
  weights: ClipWeights,
  open: (change: WeightChange, exit?: Exit) => Corrector,
): { choose: Choice } & Disposable {
  const opened = new Map<string, { corrector: Corrector; correct: Correct; runs: number }>();
  function choose(frame: number, exit?: Exit): Correct {
    const set = setAt(weights, frame);
    const key = `${set} ${exit}`;
    const known = opened.get(key);
    if (known) return known.correct;
    const own = { corrector: open(weights.sets[set], exit), correct, runs: 0 };
    async function correct(...work: Parameters<Correct>): Promise<Bytes> {
      own.runs++;
      for (const other of opened.values()) if (other.runs === 0) other.corrector[Symbol.dispose]();
      try {
        return await own.corrector.correct(...work);
      } finally {
        own.runs--;
      }
    }
    opened.set(key, own);
    return correct;
  }
  return {
    choose,
    [Symbol.dispose]() {
      for (const { corrector } of opened.values()) corrector[Symbol.dispose]();
    },
  };
}

/** Gives the package's restorer for a scale. Each range of scales has a graph of its own. */
export function correctingRestorers(manifest: Manifest, readGraph: GraphReader): (scale: number) => Restorer {
  const { graphs, adaptation, halfPrecision, macsPerPixel } = manifest;
  const info: RestorerInfo = {
    ...FRAME_BY_FRAME,
    macsPerPixel: macsPerPixel.up,
    network: { seesWholeFrame: false, refines: false },
    takes: { weights: adaptation !== undefined, exit: graphs.up.light !== undefined },
  };
  const tensors = adaptation?.tensors ?? [];
  const lightTensors = tensors.flatMap(({ lightOffset: offset, count, gain }): WeightPlace[] =>
    offset === undefined ? [] : [{ offset, count, gain }],
  );

  function open({ light, ...full }: Manifest["graphs"]["up"], change?: WeightChange, exit?: Exit): Corrector {
    const [graph, places] = light && exit === "light" ? [light, lightTensors] : [full, tensors];
    const network = new LazyNetwork(async (backend) => {
      const onnx = await readGraph(graph);
      // f16 is proven only for the shipped weights.
      return change ? backend.load(applyChange(onnx, places, change)) : backend.load(onnx, halfPrecision);
    });
    const correct = correcting(manifest, graph, network);
    return {
      network,
      correct: (frame, format, device) => correct(withLumaOffsets(frame, format, change?.lumaOffsets), format, device),
      [Symbol.dispose]: () => network[Symbol.dispose](),
    };
  }

  const ranges = [...graphs.ranges, { ...graphs.up, upTo: Number.POSITIVE_INFINITY }].map((graph) => ({
    graph,
    shipped: { full: open(graph), light: open(graph, undefined, "light") },
  }));

  return (scale) => {
    const { graph, shipped } = ranges[ranges.findIndex(({ graph }) => scale <= graph.upTo)];
    const restorer: Restorer = {
      info,
      run: enlargingAndCorrecting(scale, info, (_frame, exit = "full") => shipped[exit].correct),
      prepare: (backend) => shipped.full.network.on(backend),
    };
    const { step } = graphs;
    if (!adaptation || !step) return restorer;
    const adaptable: Adaptable = {
      batch: adaptation.batch,
      patch: adaptation.patch,
      weights: tensors.reduce((sum, { count }) => sum + count, 0),
      tensors: tensors.map(({ count }) => count),
      readWeights: async () => weightsIn(await readGraph(graph), tensors),
      async loadStep({ trainer, name }) {
        if (!trainer) throw new RescaleError("backend-unavailable", `the ${name} backend cannot adapt a model here`);
        return trainer.load(await readGraph(step));
      },
      corrector: (change) => open(graph, change),
      adapted(weights) {
        const { choose, ...disposal } = bySet(weights, (change, exit) => open(graph, change, exit));
        return { ...restorer, ...disposal, run: enlargingAndCorrecting(scale, info, choose) };
      },
    };
    return { ...restorer, adaptable };
  };
}
