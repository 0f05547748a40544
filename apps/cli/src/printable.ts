// A file's name, a tag or a package can hold characters that a terminal would obey.

import { CONTROLS } from "@rescale/analysis/publish";

/** Keeps the text's own lines. */
export function printable(text: string): string {
  return text
    .split("\n")
    .map((line) => line.replace(CONTROLS, " "))
    .join("\n");
}

const escaped = (character: string): string =>
  character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON.stringify leaves DEL, the C1 controls and the direction marks as they are. As escapes, they parse to the same text. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(CONTROLS, (run) => [...run].map(escaped).join(""));
}
