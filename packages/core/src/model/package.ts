import { type Backend, cut, type Network } from "../backend.ts";
import { InputError } from "../errors.ts";
import { type Bytes, sameSize, scaleSize } from "../video/frame.ts";
import { parseManifest } from "./manifest.ts";
import type { Direction, Model } from "./model.ts";
import { runTiled } from "./tiling.ts";

/** Reads one of a package's files by name. */
export type PackageFiles = (name: string) => Promise<Bytes>;

async function sha256(bytes: Bytes): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Reads the manifest now, and the graphs when a backend first needs them. */
export async function openPackage(read: PackageFiles, where: string): Promise<Model> {
  const manifest = parseManifest(await read("model.json"), where);
  const { id, version, summary, spatialFactor, framesPerGroup, cell, qpRange, graphs, receptiveField } = manifest;
  const { trainedFor, parameters, macsPerPixel } = manifest;
  const hash = await sha256(new TextEncoder().encode((graphs.down?.sha256 ?? "") + graphs.up.sha256));
  const label = `${manifest.name} (${manifest.configuration})`;
  const loaded = new WeakMap<Backend, Record<Direction, Network | undefined>>();

  async function load(direction: Direction, backend: Backend): Promise<Network | undefined> {
    const graph = graphs[direction];
    if (!graph) return undefined;
    const onnx = await read(graph.file);
    if ((await sha256(onnx)) !== graph.sha256) {
      throw new InputError(`${graph.file} in ${where} is damaged: its SHA-256 is not the one in model.json`);
    }
    return backend.load(onnx);
  }

  async function networksOn(backend: Backend): Promise<Record<Direction, Network | undefined>> {
    const networks = loaded.get(backend) ?? { down: await load("down", backend), up: await load("up", backend) };
    loaded.set(backend, networks);
    return networks;
  }

  return {
    info: {
      ...{ id, version, hash, label, summary, spatialFactor, framesPerGroup, cell, qpRange, trainedFor },
      ...{ changesSource: graphs.down !== undefined, parameters, macsPerPixel },
    },
    prepare: async (backend) => void (await networksOn(backend)),
    async run(direction, input, backend, signal, qp = 0) {
      const graph = (await networksOn(backend))[direction];
      if (!graph) return cut(backend, input, input);
      const [from, to] = direction === "down" ? [spatialFactor, 1] : [1, spatialFactor];
      const network: Network = {
        async run(tile) {
          const plane = qpRange && {
            ...scaleSize(tile, 1 / from),
            value: Math.min(Math.max(qp, qpRange[0]), qpRange[1]),
          };
          const output = await graph.run(tile, signal, plane ?? undefined);
          if (output.count === tile.count && sameSize(output, scaleSize(tile, to / from))) return output;
          output[Symbol.dispose]();
          throw new InputError(`${graphs[direction]?.file} in ${where} does not scale by ${spatialFactor}`);
        },
      };
      if (!receptiveField) return network.run(input, signal);
      const reach = Math.ceil(receptiveField[direction] / cell);
      return runTiled(network, input, { reach, inputUnit: from * cell, outputUnit: to * cell }, backend, signal);
    },
  };
}
