import type { Backend } from "@rescale/core/backend";
import {
  type Catalogue,
  checkPackageSize,
  type Model,
  type ModelInfo,
  openPackage,
  openZippedPackage,
  type PackageFiles,
} from "@rescale/core/model";
import { windowToRestore } from "@rescale/core/pipeline";
import { messageOf, RescaleError } from "@rescale/core/support";
import { type Bytes, scaleSize } from "@rescale/core/video";

/** A package as the user gave it: one zip, or a folder's files. */
export interface StoredPackage {
  name: string;
  files: { name: string; content: Blob }[];
}

/** Keeps packages across reloads, by their hash. */
export interface PackageStore {
  values(): Promise<StoredPackage[]>;
  set(hash: string, stored: StoredPackage): Promise<void>;
  del(hash: string): Promise<void>;
}

const bytesOf = async (blob: Blob): Promise<Bytes> => new Uint8Array(await blob.arrayBuffer());

function open({ name: where, files }: StoredPackage): Promise<Model> {
  if (files.length === 1 && /\.zip$/i.test(files[0].name)) return openZippedPackage(files[0].content, where);
  const readLoose: PackageFiles = async (wanted) => {
    const file = files.find(({ name }) => name === wanted);
    if (file) return bytesOf(file.content);
    throw new RescaleError("invalid-model", `${where} is not a whole model package: it has no ${wanted}`);
  };
  return openPackage(readLoose, where);
}

/** Shows that the graphs load, and take and give what model.json says. */
async function tryOut(model: Model, backend: Backend): Promise<void> {
  const { cell, scale, framesPerGroup, framesAhead } = model.info;
  const { signal } = new AbortController();
  const small = { width: 2 * cell, height: cell };
  using source = backend.allocate(scaleSize(small, scale), framesPerGroup + framesAhead.down);
  using window = backend.allocate(small, windowToRestore({ start: 0, count: framesPerGroup }, model.info).count);
  using _shrunk = await model.run("down", source, backend, signal);
  using _restored = await model.run("up", window, backend, signal);
}

/** The shipped models, and the packages that the user has added. */
export class ModelStore {
  #added: Promise<Model[]>;

  constructor(
    private readonly shipped: Promise<Catalogue>,
    private readonly store: PackageStore,
    private readonly startBackend: () => Promise<Backend>,
  ) {
    // Storage may be blocked, or hold a package of a later format. The shipped models work all the same.
    const opening = store.values().then((stored) => Promise.allSettled(stored.map(open)));
    this.#added = opening.then(
      (opened) => opened.flatMap((result) => (result.status === "fulfilled" ? result.value : [])),
      () => [],
    );
  }

  async catalogue(): Promise<Catalogue> {
    return (await this.shipped).with(await this.#added);
  }

  async added(): Promise<ModelInfo[]> {
    return (await this.#added).map(({ info }) => info);
  }

  async add(name: string, given: File[]): Promise<ModelInfo> {
    const bytes = given.reduce((sum, { size }) => sum + size, 0);
    checkPackageSize(name, bytes);
    for (const file of given) checkPackageSize(file.name, file.size);
    // Copies, since the user may move or change the files.
    const copy = async (file: File) => ({ name: file.name, content: new Blob([await file.arrayBuffer()]) });
    const stored = { name, files: await Promise.all(given.map(copy)) };
    const model = await open(stored);
    (await this.catalogue()).checkDistinct(model, name);
    using backend = await this.startBackend();
    await model.prepare(backend);
    await tryOut(model, backend).catch((error) => {
      throw new RescaleError("invalid-model", `${name} does not run as its model.json says: ${messageOf(error)}`);
    });
    await this.store.set(String(model.info.hash), stored).catch(() => {
      throw new RescaleError(
        "unwritable-output",
        `${name} could not be kept: the browser's storage is full or blocked`,
      );
    });
    this.#added = this.#added.then((models) => [...models, model]);
    return model.info;
  }

  async remove(hash: string): Promise<void> {
    await this.store.del(hash);
    this.#added = this.#added.then((models) => models.filter(({ info }) => info.hash !== hash));
  }
}
