// The settings as a query string, which is what a link carries and what the browser keeps.

import { DEFAULT_ENCODER_SETTINGS, LOSSY_CODECS, lossyEncoderOf, RATE_MODES } from "@rescale/core/media";
import { optionsOf, type StudioRequest } from "@rescale/library/request";

type Choices = Partial<StudioRequest>;

const KEPT = optionsOf("studio").filter(({ keptIn }) => keptIn);

/** Without what the form only holds in reserve: the idle rate controls, and the upscaler while a model is tried. */
export function choicesInUse(choices: StudioRequest): Choices {
  const inUse: Choices = { ...choices };
  for (const mode of RATE_MODES) if (mode !== choices.rate) delete inUse[mode];
  if (choices.job === "rescale") {
    delete inUse.job;
    delete inUse.upscaler;
  }
  return inUse;
}

function queryOf(choices: Record<string, unknown>, options: typeof KEPT): string {
  const set = options.filter(({ name }) => choices[name] !== undefined);
  return new URLSearchParams(set.map(({ name }) => [name, String(choices[name])])).toString();
}

export const formatChoices = (choices: Choices): string => queryOf(choices, KEPT);

export function formatLink(choices: StudioRequest): string {
  const shared = KEPT.filter(({ keptIn }) => keptIn === "link");
  return queryOf(choicesInUse(choices), shared);
}

/** `refused` holds the settings that had an impossible value. Unknown ones may be a later version's, and are skipped. */
export function parseChoices(query: string): { choices: Choices; refused: string[] } {
  const parameters = new URLSearchParams(query);
  const choices: Record<string, unknown> = {};
  const refused: string[] = [];
  for (const { name, value } of KEPT) {
    const text = parameters.get(name);
    if (text === null) continue;
    try {
      // A query string reads a chain's `+` as a space, which no value needs.
      choices[name] = value.read(text.replaceAll(" ", "+"));
    } catch {
      refused.push(`${name}=${text}`);
    }
  }
  const codec = LOSSY_CODECS.find((one) => one === choices.codec) ?? DEFAULT_ENCODER_SETTINGS.codec;
  for (const name of ["qp", "crf"]) {
    if (!(Number(choices[name]) > lossyEncoderOf({ codec }).maxLevel)) continue;
    refused.push(`${name}=${choices[name]}`);
    delete choices[name];
  }
  return { choices, refused };
}
