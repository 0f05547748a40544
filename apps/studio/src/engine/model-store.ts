import type { Backend } from "@rescale/core/backend";
import {
  type Catalogue,
  checkRestorer,
  exactNameOf,
  framesPerGroup,
  type Model,
  type ModelInfo,
  NO_LOSS,
  type PackOptions,
} from "@rescale/core/model";
import { messageOf, RescaleError } from "@rescale/core/support";
import { scaleSize } from "@rescale/core/video";
import { copied, type Packer, packedNetwork } from "./given-model.ts";
import type { AddedModel, GivenModel } from "./protocol.ts";
import { copyOf, openStored, type StoredPackage } from "./stored-package.ts";
import { toldApart } from "./told-apart.ts";

/** Keeps packages across reloads, for all tabs. Any key is read, since earlier releases made theirs in other ways. */
export interface PackageStore {
  entries(): Promise<[string, StoredPackage][]>;
  set(key: string, stored: StoredPackage): Promise<void>;
  del(key: string): Promise<void>;
}

interface Kept {
  key: string;
  stored: StoredPackage;
  model: Model;
}

/** With the hash, so that no tab can overwrite what another has added. */
const keyOf = (info: ModelInfo): string => `${exactNameOf(info)} ${info.hash}`;

/** Shows that the graphs load, and take and give what model.json says. */
async function tryOut(
  { info, shrinker, restorer }: Model,
  device: { backend: Backend; signal: AbortSignal },
): Promise<void> {
  const { backend } = device;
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
  readonly #kept = new Map<string, Kept>();
  readonly #firstRead: Promise<void>;

  constructor(
    private readonly shipped: Promise<Catalogue>,
    private readonly store: PackageStore,
    private readonly startBackend: () => Promise<Backend>,
    private readonly pack: Packer,
  ) {
    this.#firstRead = this.readStore();
  }

  /** Takes in what other tabs have added. What they have removed stays, since it may be running here. */
  async readStore(): Promise<void> {
    // Storage may be blocked, or hold a package of a later format. The other models work all the same.
    const unknown = (await this.store.entries().catch(() => [])).filter(([key]) => !this.#kept.has(key));
    await Promise.allSettled(
      unknown.map(async ([key, stored]) => this.#kept.set(key, { key, stored, model: await openStored(stored) })),
    );
  }

  async catalogue(): Promise<Catalogue> {
    return (await this.shipped).with((await this.#listed()).map(({ model }) => model));
  }

  async added(): Promise<AddedModel[]> {
    const catalogue = await this.catalogue();
    return (await this.#listed()).map(({ key, stored: { addedAt, notes }, model: { info } }) => ({
      key,
      addedAt,
      notes,
      info: catalogue.find({ model: { id: info.id, version: info.version } }).info,
    }));
  }

  /** It rejects with a question where a bare network needs more `answers`. */
  async add(given: GivenModel, answers: PackOptions, signal: AbortSignal): Promise<ModelInfo> {
    const { name } = given;
    const packed = await packedNetwork(given, answers, signal, this.pack);
    const stored = packed ?? (await copied(given));
    const model = await openStored(stored);
    checkRestorer(model.info, "the studio");
    (await this.shipped).checkDistinct(model, name);
    await this.#refuseIfHere(model.info, packed !== undefined);
    using backend = await this.startBackend();
    await model.prepare(backend);
    await tryOut(model, { backend, signal }).catch((error) => {
      signal.throwIfAborted();
      throw new RescaleError("invalid-model", `${name} does not run as its model.json says: ${messageOf(error)}`);
    });
    signal.throwIfAborted();
    await this.keep(keyOf(model.info), { ...stored, addedAt: Date.now() });
    return model.info;
  }

  /** Gives what `keep` needs to undo it. */
  async remove(key: string): Promise<StoredPackage | undefined> {
    const found = this.#kept.get(key);
    const copy = found && (await copyOf(found.stored));
    await this.store.del(key);
    this.#kept.delete(key);
    return copy;
  }

  async keep(key: string, stored: StoredPackage): Promise<void> {
    const model = await openStored(stored);
    await this.store.set(key, stored).catch(() => {
      throw new RescaleError(
        "unwritable-output",
        `${stored.name} could not be kept: the browser's storage is full or blocked`,
      );
    });
    this.#kept.set(key, { key, stored, model });
  }

  /** The oldest first, so that a newcomer changes no other's name. */
  async #listed(): Promise<Kept[]> {
    const shipped = (await this.shipped).list().map(({ info }) => info);
    await this.#firstRead;
    const kept = [...this.#kept.values()].sort(
      (a, b) => (a.stored.addedAt ?? 0) - (b.stored.addedAt ?? 0) || (a.key < b.key ? -1 : 1),
    );
    const distinct = toldApart(
      kept.map(({ model }) => model),
      shipped,
    );
    return kept.map((one, place) => ({ ...one, model: distinct[place] }));
  }

  /** An earlier release gave a bare network another id, so that is known by its title too. */
  async #refuseIfHere(added: ModelInfo, isBare: boolean): Promise<void> {
    await this.readStore();
    const twin = [...this.#kept.values()].find(
      ({ model: { info } }) =>
        keyOf(info) === keyOf(added) || (isBare && info.hash === added.hash && info.title === added.title),
    );
    if (!twin) return;
    // Another tab may have removed it.
    await this.keep(twin.key, twin.stored);
    throw new RescaleError("invalid-model", `${twin.model.info.title} is here already`);
  }
}
