import { csvOf, LAST_COLUMNS, type Metric, pointColumns, pointRows, type Row } from "@rescale/analysis/report";
import type { FrameFormat } from "@rescale/core/video";
import type { ClipInput } from "@rescale/library/browser";
import type { Processed } from "../engine/protocol.ts";
import type { Choices } from "./session.ts";
import { judgedBy } from "./verdict.ts";

export interface Entry {
  id: number;
  input: ClipInput;
  /** Looked up only for an encoder that cannot write every format. Null for an export, or a file that does not open. */
  format?: FrameFormat | null;
  done?: Processed;
  /** Those that made `done`, and the key of all that decided it. */
  choices?: Choices;
  key?: string;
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
export function summaryOf(entries: Entry[], names: (string | undefined)[], metric: Metric): string {
  const rows = entries.flatMap(({ input, done, error }, index): Row[] => {
    const [first, ...others] = done?.report ? pointRows(judgedBy(done.report, metric)) : [{ clip: input.name }];
    const status = done ? (done.damage ? "incomplete" : "done") : error ? "failed" : "waiting";
    const messages = [error, done?.damage?.message, done?.reason, ...(done?.notes ?? [])].filter(Boolean).join("; ");
    return [
      { ...first, status, output: names[index], file_bytes: done?.file.size, messages },
      ...others.map((row) => ({ ...row, status })),
    ];
  });
  return csvOf([...pointColumns(rows), "status", "output", "file_bytes", "messages", ...LAST_COLUMNS], rows);
}
