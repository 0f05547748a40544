import { RescaleError } from "../support/errors.ts";
import { advisedError } from "../support/wording.ts";
import { FILTER_IDS } from "../video/filters.ts";
import { chain } from "./chain.ts";
import { bicubicLanczos, FULL_SIZE, filterModel } from "./filters.ts";
import { BLEND, MINTERPOLATE } from "./frame-dropping.ts";
import { type Model, type ModelInfo, withInfo } from "./model.ts";
import { exactNameOf, formatModelName, isNamed, type ModelChain, type ModelName, splitScale } from "./name.ts";

export const DEFAULT_MODEL = "selfc-codec";
export const DEFAULT_MODEL_TO_ADAPT = "live";
export const DEFAULT_UPSCALER = "ristn";
export const DEFAULT_FILTER_SCALE = 4;

const PLAIN = [BLEND, MINTERPOLATE, FULL_SIZE];

/** The installed models. Every released version stays, since an export needs the very weights that made it. */
export class Catalogue {
  /** By id, and the newest version first. */
  readonly #packages: Model[];

  constructor(packages: Model[]) {
    const hasNewer = ({ id, version }: ModelInfo): boolean =>
      packages.some(({ info }) => info.id === id && info.version > version);
    this.#packages = packages
      .map((model) => (hasNewer(model.info) ? withInfo(model, { superseded: true }) : model))
      .sort(({ info: a }, { info: b }) => (a.id === b.id ? b.version - a.version : a.id < b.id ? -1 : 1));
  }

  with(packages: Model[]): Catalogue {
    return new Catalogue([...this.#packages, ...packages]);
  }

  /** Refuses a package that could not be told from a model that is here. */
  checkDistinct({ info: { id, version, hash, title } }: Model, where: string): void {
    const installed = this.list().map(({ info }) => info);
    if (installed.some((info) => info.hash === hash && info.id === id && info.version === version))
      throw new RescaleError("invalid-model", `${title} is here already`);
    if (installed.some((info) => info.id === id && (info.version === version || info.hash === null))) {
      throw new RescaleError(
        "invalid-model",
        `${where} calls itself ${id} version ${version}, as another model does: change its model.json`,
      );
    }
  }

  /** Every version of every model, with each filter at each of `filterScales`. */
  list(filterScales = [DEFAULT_FILTER_SCALE]): Model[] {
    const filters = FILTER_IDS.flatMap((id) => filterScales.map((scale) => filterModel(id, scale)));
    return [...this.#packages, ...filters, ...PLAIN];
  }

  newest(): Model[] {
    return this.list().filter(({ info }) => !info.superseded);
  }

  has(id: string): boolean {
    return this.list().some(({ info }) => info.id === id);
  }

  /** `filterScale` is for a filter whose name holds no scale. */
  find({ model, after }: ModelChain, filterScale?: number): Model {
    const found = this.#findOne(model, filterScale);
    return after ? chain(this.#findOne(after), found) : found;
  }

  /** The model with the very weights that an export's tag names. */
  findByHash({ model, after }: ModelChain<Required<ModelName> & { hash: string | null }>, fileName: string): Model {
    const findOne = ({ id, version, scale, hash }: typeof model): Model => {
      const twins = this.#packages.filter(({ info }) => info.hash === hash);
      const found = hash ? (twins.find(({ info }) => info.id === id) ?? twins.at(0)) : this.#findOne({ id }, scale);
      if (found) return found.atScale?.(scale) ?? found;
      throw advisedError(
        "missing-weights",
        `${fileName} needs the weights that made it, which are not here: ${id} version ${version}, ` +
          `hash ${hash?.slice(0, 12)}. Update Rescale Studio, or drop that package on it`,
        (option) => `or name its package or .onnx file with ${option("model")}`,
      );
    };
    return after ? chain(findOne(after), findOne(model)) : findOne(model);
  }

  #findOne(name: ModelName, filterScale = DEFAULT_FILTER_SCALE): Model {
    const { scale, ...rest } = this.has(name.id) ? name : { ...name, ...splitScale(name.id) };
    // An upscaler's baseline can be named, though it is not listed.
    const models = [...this.list([scale ?? filterScale]), bicubicLanczos(scale ?? filterScale)];
    const found = models.find(({ info }) => isNamed(info, rest));
    if (found && scale === undefined) return found;
    if (found?.atScale && scale && scale <= (found.info.maxScale ?? 0)) return found.atScale(scale);
    const versions = models.filter(({ info }) => info.id === name.id).map(({ info }) => exactNameOf(info));
    const known = versions.length > 0 ? versions : this.newest().map(({ info }) => info.id);
    throw new RescaleError(
      "unknown-model",
      `there is no model "${formatModelName(name)}"; the ${versions.length > 0 ? "versions" : "models"} are ${known.join(", ")}`,
    );
  }
}
