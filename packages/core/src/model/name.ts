// How models are named, and told apart.

import { isFilter } from "../video/filters.ts";
import type { ModelInfo } from "./model.ts";

export interface ModelName {
  id: string;
  /** Without it, the newest. */
  version?: number;
  /** Only for a model whose scale is free. */
  scale?: number;
}

/** A model, or a chain of two: `after` drops frames, and `model` takes those that are left. */
export interface ModelChain<Name extends ModelName = ModelName> {
  model: Name;
  after?: Name;
}

/** No id may hold it. */
const CHAIN_MARK = "+";

/** Takes the scale off a name such as `live-x1.5`. */
export function splitScale(text: string): ModelName {
  const [, id, scale] = /^(.+)-x([1-7](?:\.\d{1,4})?|8)$/.exec(text) ?? [];
  return id ? { id, scale: Number(scale) } : { id: text };
}

/** Reads `id` or `id@version`. A scale is read behind a version or a filter; any other id may itself end like one. */
export function parseModelName(text: string): ModelName {
  const scaled = splitScale(text);
  const [, id, version] = /^(.+)@(\d+)$/.exec(scaled.id) ?? [];
  if (id) return { ...scaled, id, version: Number(version) };
  return isFilter(scaled.id) ? scaled : { id: text };
}

export function formatModelName({ id, version, scale }: ModelName): string {
  return id + (version === undefined ? "" : `@${version}`) + (scale === undefined ? "" : `-x${scale}`);
}

function nameOf({ id, version, hash, scale, maxScale }: ModelInfo, withVersion?: boolean): string {
  // A package's free scale is 1 unless it is named.
  const namesScale = maxScale !== undefined && (scale > 1 || !hash);
  return formatModelName({ id, version: withVersion ? version : undefined, scale: namesScale ? scale : undefined });
}

/** Reads a name, or two as in `tvrn+selfc-codec@1`. */
export function parseModelChain(text: string): ModelChain {
  const mark = text.indexOf(CHAIN_MARK);
  if (mark < 0) return { model: parseModelName(text) };
  return { after: parseModelName(text.slice(0, mark)), model: parseModelName(text.slice(mark + 1)) };
}

/** In the order in which they shrink. */
export function linksOf<Name extends ModelName>({ model, after }: ModelChain<Name>): Name[] {
  return after ? [after, model] : [model];
}

export function chainOf(info: ModelInfo): ModelChain<ModelInfo> {
  return { model: info, after: info.after };
}

/** One text for each link, joined as a chain's name is. */
export function joinLinks<Name extends ModelName>(links: ModelChain<Name>, textOf: (name: Name) => string): string {
  return linksOf(links).map(textOf).join(CHAIN_MARK);
}

/** The name that means this very model in any later release. */
export function exactNameOf(info: ModelInfo): string {
  return joinLinks(chainOf(info), (link) => nameOf(link, link.hash !== null));
}

/** The name without its version, unless a newer one is installed. */
export function shortNameOf(info: ModelInfo): string {
  return joinLinks(chainOf(info), (link) => nameOf(link, link.superseded));
}

/** For a model whose id may be another's too. An id has at most 64 characters. */
export function idWithHash({ id, hash }: ModelInfo): string {
  return `${id.slice(0, 57)}-${hash?.slice(0, 6)}`;
}

export function isNamed(info: ModelInfo, { id, version = info.version, scale = info.scale }: ModelName): boolean {
  return info.id === id && info.version === version && info.scale === scale;
}

/** Equal for two models, or a model and a tag, only if they have the very same weights and scale. */
export function identityOf(links: ModelChain<ModelName & { hash: string | null }>): string {
  return joinLinks(links, ({ id, hash, scale }) => [id, hash, scale].join());
}

export function isSameModel(first: ModelInfo, second: ModelInfo): boolean {
  return identityOf(chainOf(first)) === identityOf(chainOf(second));
}
