import type { Backend } from "../backend/backend.ts";
import { RescaleError } from "../support/errors.ts";
import {
  type Exit,
  preparing,
  type Reduction,
  type Restorer,
  type RestorerInfo,
  type Shrinker,
  type ShrinkerInfo,
} from "./half.ts";

/** What a model is called, and what is said of it. */
export interface ModelCard extends Reduction {
  id: string;
  version: number;
  /** Names the very weights. Null for a model without any. */
  hash: string | null;
  /** Set if a newer version is installed too. */
  superseded?: boolean;
  /** In a chain, the model that drops frames first. The id, version, hash and title are then the second model's. */
  after?: ModelInfo;
  title: string;
  summary: string;
  /** Its measured score, in words. */
  score: string | null;
  trainedFor: "lossless" | "lossy" | "both" | null;
  parameters: number;
  /** Set if the user chooses its scale, up to this one. Otherwise the scale is a whole number. */
  maxScale?: number;
}

/** What the user sets for a model that takes it. */
export interface ModelSettings {
  seed?: number;
  /** The σ that the source is blurred with before it is shrunk, and that the restorer is told. */
  blur?: number;
  exit?: Exit;
  /** Whether it learns each clip, where that pays. */
  adapt?: boolean;
}

/** A model as plain data. */
export interface ModelInfo extends ModelCard {
  shrinker: ShrinkerInfo;
  restorer: RestorerInfo;
  settings: ModelSettings;
}

/** A shrinker and a restorer that belong together. Where a package has only one of them, a filter is the other. */
export interface Model {
  info: ModelInfo;
  shrinker: Shrinker;
  restorer: Restorer;
  /** Set if it has a `maxScale`. */
  atScale?(scale: number): Model;
  /** Loads both halves. */
  prepare(backend: Backend): Promise<void>;
}

export function pair(card: ModelCard, shrinker: Shrinker, restorer: Restorer): Model {
  return {
    info: { ...card, shrinker: shrinker.info, restorer: restorer.info, settings: {} },
    shrinker,
    restorer,
    prepare: preparing(shrinker, restorer),
  };
}

export function withInfo<M extends Model>(model: M, change: Partial<ModelInfo>): M {
  const { atScale } = model;
  return {
    ...model,
    info: { ...model.info, ...change },
    atScale: atScale && ((scale) => withInfo(atScale(scale), change)),
  };
}

/** The same model with those of the settings that it takes. One that is left out stays as it was. */
export function withSettings<M extends Model>(model: M, { seed, blur, exit, adapt }: ModelSettings): M {
  const { takes } = model.info.restorer;
  const settings = { ...model.info.settings };
  if (takes.seed && seed !== undefined) settings.seed = seed;
  if (takes.blur && blur !== undefined)
    settings.blur = Math.min(Math.max(nearestBlur(blur), takes.blur[0]), takes.blur[1]);
  if (takes.exit && exit !== undefined) settings.exit = exit;
  if (takes.weights && adapt !== undefined) settings.adapt = adapt || undefined;
  return withInfo(model, { settings });
}

/** Blurs come in tenths. */
export function nearestBlur(blur: number): number {
  return Math.round(10 * blur) / 10;
}

export function leastCommonMultiple(first: number, second: number): number {
  let multiple = first;
  while (multiple % second !== 0) multiple += first;
  return multiple;
}

/** How many of the source's frames go through the pipeline at a time: whole groups of both halves. */
export function framesPerGroup({ shrinker, restorer }: ModelInfo): number {
  return leastCommonMultiple(shrinker.group, restorer.group);
}

export function hasWeights({ shrinker, restorer }: ModelInfo): boolean {
  return Boolean(shrinker.network ?? restorer.network);
}

export function isUpscaler({ restorer }: ModelInfo): boolean {
  return restorer.takes.anyVideo === true;
}

export function hasRestorer({ restorer }: ModelInfo): boolean {
  return !restorer.isStandIn;
}

/** `what` needs one, and is the subject of a sentence. */
export function checkRestorer(info: ModelInfo, what: string): void {
  if (!hasRestorer(info))
    throw new RescaleError("not-restorable", `${info.id} only shrinks and has no restorer, which ${what} needs`);
}
