import type { Backend } from "@rescale/core/backend";
import {
  type BareNetwork,
  type Catalogue,
  checkPackageSize,
  checkRestorer,
  formatModelName,
  framesPerGroup,
  type Model,
  type ModelInfo,
  type ModelName,
  NO_LOSS,
  openPackage,
  openZippedPackage,
  type PackageFiles,
  type PackOptions,
} from "@rescale/core/model";
import { messageOf, RescaleError } from "@rescale/core/support";
import { type Bytes, scaleSize } from "@rescale/core/video";
import { isOnnx } from "./protocol.ts";

/** A package as the user gave it: one zip, or a folder's files. */
export interface StoredPackage {
  name: string;
  files: { name: string; content: Blob }[];
}

/** Keeps packages across reloads, by `id@version`. Earlier releases kept them by their hash. */
export interface PackageStore {
  entries(): Promise<[string, StoredPackage][]>;
  set(key: string, stored: StoredPackage): Promise<void>;
  del(key: string): Promise<void>;
}

/** Makes a package's files of a bare network. */
type Packer = (network: BareNetwork, options: PackOptions) => Promise<Record<string, Bytes>>;

const keyOf = ({ id, version }: ModelName): string => formatModelName({ id, version });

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
async function tryOut({ info, shrinker, restorer }: Model, backend: Backend): Promise<void> {
  const device = { backend, signal: new AbortController().signal };
  const count = framesPerGroup(info);
  const small = { width: 2 * info.restorer.cell, height: info.restorer.cell, count: count / info.temporalFactor };
  const large = { ...scaleSize(small, info.scale), count };
  using source = backend.allocate(large, 1);
  using _shrunk = await shrinker.run(source, small, NO_LOSS, device);
  using window = backend.allocate(small, 1);
  using _restored = await restorer.run(window, large, NO_LOSS, device);
}

/** The shipped models, and the packages that the user has added. */
export class ModelStore {
  #added: Promise<{ key: string; model: Model }[]>;

  constructor(
    private readonly shipped: Promise<Catalogue>,
    private readonly store: PackageStore,
    private readonly startBackend: () => Promise<Backend>,
    private readonly pack: Packer,
  ) {
    // Storage may be blocked, or hold a package of a later format. The shipped models work all the same.
    const opening = store
      .entries()
      .then((entries) =>
        Promise.allSettled(entries.map(async ([key, stored]) => ({ key, model: await open(stored) }))),
      );
    this.#added = opening.then(
      (opened) => opened.flatMap((result) => (result.status === "fulfilled" ? result.value : [])),
      () => [],
    );
  }

  async catalogue(): Promise<Catalogue> {
    return (await this.shipped).with((await this.#added).map(({ model }) => model));
  }

  async added(): Promise<ModelInfo[]> {
    return (await this.#added).map(({ model }) => model.info);
  }

  async add(name: string, given: File[]): Promise<ModelInfo> {
    const bytes = given.reduce((sum, { size }) => sum + size, 0);
    checkPackageSize(name, bytes);
    for (const file of given) checkPackageSize(file.name, file.size);
    // Copies, since the user may move or change the files.
    const copy = async (file: File) => ({ name: file.name, content: new Blob([await file.arrayBuffer()]) });
    const isBare = given.length === 1 && isOnnx(given[0].name);
    const stored = isBare ? await this.#packed(given[0]) : { name, files: await Promise.all(given.map(copy)) };
    const model = await open(stored);
    checkRestorer(model.info, "the studio");
    (await this.catalogue()).checkDistinct(model, name);
    using backend = await this.startBackend();
    await model.prepare(backend);
    await tryOut(model, backend).catch((error) => {
      throw new RescaleError("invalid-model", `${name} does not run as its model.json says: ${messageOf(error)}`);
    });
    const key = keyOf(model.info);
    await this.store.set(key, stored).catch(() => {
      throw new RescaleError(
        "unwritable-output",
        `${name} could not be kept: the browser's storage is full or blocked`,
      );
    });
    this.#added = this.#added.then((added) => [...added, { key, model }]);
    return model.info;
  }

  async remove(name: ModelName): Promise<void> {
    const found = (await this.#added).find(({ model }) => keyOf(model.info) === keyOf(name));
    if (found) await this.store.del(found.key);
    this.#added = this.#added.then((added) => added.filter((one) => one !== found));
  }

  /** A bare network has no version, so new weights under a name that was added before become its next one. */
  async #packed(file: File): Promise<StoredPackage> {
    const network = { name: file.name, onnx: await bytesOf(file) };
    const asVersion = async (version: number): Promise<StoredPackage> => {
      const files = Object.entries(await this.pack(network, { version }));
      return { name: file.name, files: files.map(([name, bytes]) => ({ name, content: new Blob([bytes]) })) };
    };
    const first = await asVersion(1);
    const { id, hash, title } = (await open(first)).info;
    const earlier = (await this.added()).filter((info) => info.id === id);
    if (earlier.some((info) => info.hash === hash)) throw new RescaleError("invalid-model", `${title} is here already`);
    return earlier.length > 0 ? asVersion(1 + Math.max(...earlier.map(({ version }) => version))) : first;
  }
}
