// One table in each of the forms that people paste.

import { formatRows } from "../report/csv.ts";

export interface Table {
  heading: string[];
  rows: string[][];
  /** How many columns, from the left, hold text. The others hold numbers. */
  textColumns: number;
}

/** What moves a terminal's cursor, starts an escape sequence, or reorders a line. */
export const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+/gu;

/** A file's name may hold line breaks or terminal escapes. */
export function oneLine(message: string): string {
  return message.trim().replace(CONTROLS, " ");
}

export function tableAsText({ heading, rows, textColumns }: Table): string {
  const lines = [heading, ...rows].map((row) => row.map(oneLine));
  const widths = heading.map((_, column) => lines.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return lines.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

export function tableAsCsv({ heading, rows, textColumns }: Table): string {
  const numberIn = (cell: string): string | number =>
    Number.isFinite(Number(cell)) && cell ? Number(cell) : cell.replace(/^–$/, "");
  return formatRows([
    heading,
    ...rows.map((row) => row.map((cell, column) => (column < textColumns ? cell : numberIn(cell)))),
  ]);
}

export function tableAsMarkdown({ heading, rows, textColumns }: Table): string {
  const escaped = (cell: string): string => oneLine(cell).replace(/[\\`*_[\]<>|&~$!#]|:(?=\/\/)/g, "\\$&");
  const rule = heading.map((_, column) => (column < textColumns ? "---" : "--:"));
  return [heading.map(escaped), rule, ...rows.map((row) => row.map(escaped))]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
}

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "|": "\\textbar{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "×": "$\\times$",
  "–": "--",
};

export function tableAsLatex({ heading, rows, textColumns }: Table): string {
  const escaped = (cell: string): string =>
    oneLine(cell).replace(/[\\^~|<>[\]*×–&%$#_{}]/g, (character) => LATEX[character] ?? `\\${character}`);
  const line = (cells: string[]): string => `${cells.map(escaped).join(" & ")} \\\\`;
  const columns = heading.map((_, column) => (column < textColumns ? "l" : "r")).join("");
  return [
    `\\begin{tabular}{${columns}}`,
    "\\hline",
    line(heading),
    "\\hline",
    ...rows.map(line),
    "\\hline",
    "\\end{tabular}",
    "",
  ].join("\n");
}
