import { constants } from "node:os";
import { oneLine } from "@rescale/analysis/publish";
import type { Progress } from "@rescale/core/pipeline";
import type { Damage } from "@rescale/core/video";
import { platform } from "@rescale/library/node";
import { Session } from "@rescale/library/operations";
import { printFailure } from "./failure.ts";
import { flagName } from "./options.ts";
import { printable } from "./printable.ts";
import { ProgressLine } from "./progress.ts";
import type { WorkerProcess } from "./workers/worker-process.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** One command's session, with its progress and notes on stderr. */
export class Terminal {
  readonly session = new Session(platform(true), (note) => this.onNote(note), flagName);
  readonly #progress = new ProgressLine();
  readonly #workers: AsyncDisposable[] = [];
  readonly #printed = new Set<string>();

  constructor(private readonly options: { ignoreDamage?: boolean } = {}) {
    for (const signal of STOP_SIGNALS) {
      process.on(signal, async () => {
        await Promise.all(this.#workers.map((worker) => worker[Symbol.asyncDispose]()));
        this.#progress.clear();
        process.stderr.write("rescale: stopped, and no unfinished file is left\n");
        process.exit(128 + constants.signals[signal]);
      });
    }
  }

  readonly onProgress = (progress: Progress): void => this.#progress.show(progress);

  /** Ctrl-C ends the worker first. */
  stopsWith(worker: WorkerProcess): WorkerProcess {
    this.#workers.push(worker);
    return worker;
  }

  print(text: string): void {
    this.#progress.clear();
    console.log(printable(text));
  }

  /** A damaged input is named on both streams, since either may be the one that is read. */
  printResult(text: string, damage: Damage | null): void {
    this.checkSource(damage);
    this.print(oneLine(damage ? `${text}; INCOMPLETE, since ${damage.message}` : text));
  }

  /** What is left of a damaged source gives a result, but a script must not take that for the whole. */
  checkSource(damage: Damage | null): void {
    this.warnOf(damage);
    if (damage && !this.options.ignoreDamage)
      printFailure("the result is kept, but its source is damaged. --ignore-damage accepts that");
  }

  warnOf(damage: Damage | null): void {
    this.#progress.clear();
    if (damage) process.stderr.write(`WARNING: ${oneLine(damage.message)}\n`);
  }

  /** With several inputs, a note that holds for all is printed once. */
  readonly onNote = (note: string): void => {
    if (this.#printed.has(note)) return;
    this.#printed.add(note);
    this.#progress.clear();
    process.stderr.write(`note: ${oneLine(note)}\n`);
  };
}
