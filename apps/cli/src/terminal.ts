import { constants } from "node:os";
import type { Progress } from "@rescale/core/pipeline";
import { platform } from "@rescale/library/node";
import { Session } from "@rescale/library/operations";
import { oneLine } from "./failure.ts";
import { ProgressLine } from "./progress.ts";

/** One command's session, with its progress and notes on stderr. */
export class Terminal {
  readonly session = new Session(platform(true), (note) => this.#printNote(note));
  readonly #progress = new ProgressLine();
  readonly #printed = new Set<string>();

  constructor() {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        this.#progress.clear();
        process.stderr.write("rescale: stopped, and no unfinished file is left\n");
        process.exit(128 + constants.signals[signal]);
      });
    }
  }

  readonly onProgress = (progress: Progress): void => this.#progress.show(progress);

  print(text: string): void {
    this.#progress.clear();
    console.log(text);
  }

  /** With several inputs, a note that holds for all is printed once. */
  #printNote(note: string): void {
    if (this.#printed.has(note)) return;
    this.#printed.add(note);
    this.#progress.clear();
    process.stderr.write(`note: ${oneLine(note)}\n`);
  }
}
