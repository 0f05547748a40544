import { type Cell, formatRows, pointRows } from "@rescale/analysis/report";
import type { ClipInput } from "@rescale/library/browser";
import type { Processed } from "../engine/protocol.ts";
import type { Choices } from "./session.ts";

export interface Entry {
  id: number;
  input: ClipInput;
  done?: Processed;
  /** Those that made `done`. */
  choices?: Choices;
  isSaved?: boolean;
  error?: string;
}

/** A name that is taken gets a number, whatever its case, as some file systems ignore that. */
export function uniqueNames(names: (string | undefined)[]): (string | undefined)[] {
  const taken = new Set<string>();
  return names.map((name) => {
    if (name === undefined) return undefined;
    let own = name;
    for (let number = 2; taken.has(own.toLowerCase()); number++) own = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    taken.add(own.toLowerCase());
    return own;
  });
}

/** The rows of each clip's methods, and one row for a clip without scores. `names` are those of the saved files. */
export function summaryOf(entries: Entry[], names: (string | undefined)[]): string {
  const [heading, ...points] = pointRows(entries.flatMap(({ done }) => done?.report ?? []));
  const rows = entries.flatMap(({ input, done, error }, index) => {
    const own: Cell[][] = done?.report
      ? points.splice(0, done.report.results.length)
      : [heading.map((_, column) => (column ? "" : input.name))];
    const status = done ? (done.damage ? "incomplete" : "done") : error ? "failed" : "waiting";
    const messages = [error, done?.damage?.message, ...(done?.verdicts ?? []), ...(done?.notes ?? [])]
      .filter(Boolean)
      .join("; ");
    return own.map((row, method) => [
      ...row,
      status,
      ...(method === 0 ? [names[index], done?.file.size, messages] : ["", "", ""]),
    ]);
  });
  return formatRows([[...heading, "status", "output", "file_bytes", "messages"], ...rows]);
}
