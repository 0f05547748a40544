// The settings as a query string, which is what a link carries and what the browser keeps.

import {
  CHROMA_FORMATS,
  CODECS,
  DEFAULT_ENCODER_SETTINGS,
  LOSSY_CODECS,
  lossyEncoderOf,
  MAX_LEVEL,
  PRESETS,
  RATE_MODES,
  TUNES,
} from "@rescale/core/media";
import { MAX_BLUR, MAX_SEED } from "@rescale/core/model";
import { BACKEND_CHOICES, JOBS } from "../engine/protocol.ts";
import type { Choices } from "./session.ts";

type Reader<T> = (text: string) => T | undefined;

const oneOf =
  <T>(options: readonly T[]): Reader<T> =>
  (text) =>
    options.find((option) => option === text);

const wholeUpTo =
  (most: number): Reader<number> =>
  (text) =>
    /^\d+$/.test(text) && Number(text) <= most ? Number(text) : undefined;

const level: Reader<number> = (text) =>
  /^\d+(\.\d+)?$/.test(text) && Number(text) <= MAX_LEVEL ? Number(text) : undefined;
/** A query string reads a chain's `+` as a space, which no name holds. */
const modelName: Reader<string> = (text) => text.replaceAll(" ", "+") || undefined;
const flag: Reader<boolean> = (text) => (text === "true" ? true : text === "false" ? false : undefined);
const bitrate: Reader<number> = (text) => (/^[1-9]\d{3,8}$/.test(text) ? Number(text) : undefined);

/** Whether to give away a location is asked anew each visit, and never by a link. A trim and a sample belong to their clip. */
const READERS: {
  [Name in Exclude<keyof Choices, "keepLocation" | "start" | "end" | "sample">]-?: Reader<Choices[Name]>;
} = {
  job: oneOf(JOBS),
  model: modelName,
  upscaler: (text) => text || undefined,
  blur: (text) => (/^\d(\.\d)?$/.test(text) && Number(text) <= MAX_BLUR ? Number(text) : undefined),
  rival: modelName,
  seed: wholeUpTo(MAX_SEED),
  adapt: flag,
  vmaf: flag,
  codec: oneOf(CODECS),
  rate: oneOf(RATE_MODES),
  qp: level,
  crf: level,
  bitrate,
  tune: oneOf(TUNES),
  audio: (text) => oneOf(["copy", "none"] as const)(text) ?? bitrate(text),
  preset: oneOf(PRESETS),
  chroma: oneOf(CHROMA_FORMATS),
  backend: oneOf(BACKEND_CHOICES),
};

export function formatChoices(choices: Partial<Choices>): string {
  const set = Object.entries(choices).filter(([name, value]) => name in READERS && value !== undefined);
  return new URLSearchParams(set.map(([name, value]) => [name, String(value)])).toString();
}

/** `refused` holds the settings that had an impossible value. Unknown ones may be a later version's, and are skipped. */
export function parseChoices(query: string): { choices: Partial<Choices>; refused: string[] } {
  const parameters = new URLSearchParams(query);
  const choices: Record<string, unknown> = {};
  const refused: string[] = [];
  for (const [name, read] of Object.entries(READERS)) {
    const text = parameters.get(name);
    if (text === null) continue;
    if (read(text) === undefined) refused.push(`${name}=${text}`);
    else choices[name] = read(text);
  }
  const codec = LOSSY_CODECS.find((one) => one === choices.codec) ?? DEFAULT_ENCODER_SETTINGS.codec;
  for (const name of ["qp", "crf"]) {
    if (!(Number(choices[name]) > lossyEncoderOf({ codec }).maxLevel)) continue;
    refused.push(`${name}=${choices[name]}`);
    delete choices[name];
  }
  return { choices, refused };
}
