// Settings name a model, and the same name may mean other weights in another browser, or on another day. So they pin each
// of the user's models to its hash, as `weights=NAME:HASH:TITLE`.

import { type ModelInfo, parseModelChain, shortNameOf, splitScale } from "@rescale/core/model";
import { modelsNamed } from "./model-names.ts";

export const MODEL_SETTINGS = ["model", "rival", "upscaler"] as const;

export type ModelChoices = Partial<Record<(typeof MODEL_SETTINGS)[number], string>>;

interface Pin {
  name: string;
  /** Its first digits. */
  hash: string;
  title: string;
}

const KEY = "weights";
const DIGITS = 12;

/** The query of some settings, with a pin for each of the `added` models that it names. */
export function withPins(query: string, models: ModelInfo[], added: ModelInfo[]): string {
  const parameters = new URLSearchParams(query);
  const named = MODEL_SETTINGS.flatMap((setting) => modelsNamed(parameters.get(setting) ?? undefined, models));
  const own = named.filter(({ id, hash }) => added.some((info) => info.id === id && info.hash === hash));
  const pins = own.map((info) => [shortNameOf(info), info.hash?.slice(0, DIGITS), info.title].join(":"));
  for (const pin of new Set(pins)) parameters.append(KEY, pin);
  return parameters.toString();
}

function pinsIn(query: string): Pin[] {
  return new URLSearchParams(query).getAll(KEY).map((text) => {
    const [name, hash = "", ...title] = text.split(":");
    return { name, hash, title: title.join(":") || name };
  });
}

/** What the pinned weights are called here. */
function nameHere({ name, hash }: Pin, models: ModelInfo[]): string | undefined {
  const twins = models.filter((info) => hash.length >= DIGITS && info.hash?.startsWith(hash));
  const found = twins.find(({ id }) => id === parseModelChain(name).model.id) ?? twins.at(0);
  return found && shortNameOf({ ...found, scale: (found.maxScale && splitScale(name).scale) || found.scale });
}

/** The settings with the names that their pinned weights have here. One whose weights are `missing` is undefined. */
export function followPins(
  query: string,
  choices: ModelChoices,
  models: ModelInfo[],
): { pinned: ModelChoices; missing: string[] } {
  const pins = pinsIn(query);
  const missing = new Set<string>();
  function follow(name: string): string | undefined {
    const pin = pins.find((one) => one.name === name);
    const here = pin ? nameHere(pin, models) : name;
    if (pin && !here) missing.add(`${pin.title} (hash ${pin.hash})`);
    return here;
  }
  const pinned: ModelChoices = {};
  for (const setting of MODEL_SETTINGS) {
    const links = choices[setting]?.split("+").map(follow);
    pinned[setting] = links?.includes(undefined) ? undefined : links?.join("+");
  }
  return { pinned, missing: [...missing] };
}
