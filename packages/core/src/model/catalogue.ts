import { InputError } from "../errors.ts";
import type { Tag } from "../pipeline/tag.ts";
import { DEFAULT_FILTER_SCALE } from "../settings.ts";
import { CHAIN_MARK, chain } from "./chain.ts";
import { FILTER_IDS, FULL_SIZE, filterModel, isFilter, lanczosFactorFor } from "./classical.ts";
import { BLEND, MINTERPOLATE } from "./frame-dropping.ts";
import type { Model } from "./model.ts";

const PLAIN = [BLEND, MINTERPOLATE, FULL_SIZE];

/** The models at hand. Every released version stays, since an export needs the very weights that made it. */
export class Catalogue {
  readonly #packages: Model[];

  constructor(packages: Model[]) {
    this.#packages = packages.toSorted((a, b) => b.info.version - a.info.version);
  }

  with(packages: Model[]): Catalogue {
    return new Catalogue([...this.#packages, ...packages]);
  }

  /** Refuses a package that could not be told from a model that is here. */
  checkRoomFor({ info: { id, version, hash, label } }: Model, where: string): void {
    const clashes = ({ info }: Model): boolean => info.id === id && (info.version === version || info.hash === null);
    const twin = [...this.#packages, ...this.list()].find((model) => model.info.hash === hash || clashes(model));
    if (!twin) return;
    if (twin.info.hash === hash) throw new InputError(`${label} is here already`);
    throw new InputError(
      `${where} calls itself ${id} version ${version}, as another model does: change its model.json`,
    );
  }

  /** The newest version of each model. */
  list(): Model[] {
    const ids = new Set(this.#packages.map(({ info }) => info.id).sort());
    return [...ids, ...FILTER_IDS, ...PLAIN.map(({ info }) => info.id)].map((id) => this.find(id));
  }

  /** The same, with each filter at every factor that is worth comparing. */
  listWithFactors(): Model[] {
    const models = this.list();
    const factors = new Set(models.map(({ info }) => lanczosFactorFor(info.spatialFactor)).sort());
    return models.flatMap((model) =>
      isFilter(model.info.id) ? [...factors].map((factor) => this.find(model.info.id, factor)) : model,
    );
  }

  /** `scale` is for the filters; a trained model has its own. */
  find(id: string, scale = DEFAULT_FILTER_SCALE): Model {
    if (isFilter(id)) return filterModel(id, scale);
    const mark = id.indexOf(CHAIN_MARK);
    if (mark >= 0) return chain(this.find(id.slice(0, mark)), this.find(id.slice(mark + 1), scale));
    const model = [...PLAIN, ...this.#packages].find(({ info }) => info.id === id);
    if (model) return model;
    const known = this.list().map(({ info }) => info.id);
    throw new InputError(`there is no model "${id}"; the models are ${known.join(", ")}`);
  }

  upscalers(): Model[] {
    return this.list().filter(({ info }) => info.job === "upscale");
  }

  /** The model that made an export. */
  makerOf({ model, after }: Tag, name: string): Model {
    const maker = this.#named(model, name);
    return after ? chain(this.#named(after, name), maker) : maker;
  }

  #named(model: Tag["model"], name: string): Model {
    if (model.hash === null) return this.find(model.id, model.scale);
    const maker = this.#packages.find(({ info }) => info.hash === model.hash);
    if (maker) return maker;
    throw new InputError(
      `${name} needs the weights that made it, which are not here: ${model.id} version ${model.version}, ` +
        `hash ${model.hash.slice(0, 12)}. Update Rescale Studio, or drop that package on it, or give it to "rescale up --model"`,
    );
  }
}
