// An encoder's own parameters, as ffmpeg's `-x264-params`, `-x265-params` and `-svtav1-params` take them.

import { RescaleError } from "../support/errors.ts";

export type EncoderParam = [name: string, value: string];

const PARAM = /^(?:--)?(\d\w*[a-z][\w-]*|[a-z][\w-]*)(?:\s*=\s*([^\s'"\\=][^'"\\]*))?$/i;

/** ffmpeg drops the whole list without a word if one item has no value, so a bare name is given 1. */
export function parseParams(text: string): EncoderParam[] {
  // The encoders' manuals write a pair as in `deblock=-1:-1`, and they take a comma too.
  const items = text.replace(/:(?=-?[\d.]+\s*(:|$))/g, ",").split(":");
  const given = items.map((item) => item.trim()).filter(Boolean);
  return given.map((item) => {
    const [, name, value = "1"] = PARAM.exec(item) ?? [];
    if (name && !/\s[\w-]+=/.test(value)) return [name.toLowerCase(), value];
    throw new RescaleError("invalid-option", `"${item}" is not a parameter: write them like me=umh:merange=64`);
  });
}

/** Of two with the same name, the later one stays. */
export function formatParams(params: EncoderParam[]): string {
  const last = params.filter(([name], at) => params.findLastIndex(([other]) => other === name) === at);
  return last.map((param) => param.join("=")).join(":");
}
