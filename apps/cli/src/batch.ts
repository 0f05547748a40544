import { parse } from "node:path";
import type { Progress } from "@rescale/core/pipeline";
import { explain } from "@rescale/core/support";
import { printFailure } from "./failure.ts";
import { flagName } from "./options.ts";
import type { Terminal } from "./terminal.ts";
import type { Work } from "./workers/protocol.ts";
import { workerCount } from "./workers/worker-count.ts";
import { WorkerProcess } from "./workers/worker-process.ts";

export interface Batch<Result> {
  inputs: string[];
  outputs?: string[];
  /** Does one input in this process. */
  here(input: string, output: string): Promise<Result>;
  /** The same, for another process. */
  work: Work;
  onResult(result: Result, index: number): void;
}

/** Processes the inputs on all cores, and reports on them in their order. One's fault does not stop the others. */
export async function runBatch<Result>(
  { inputs, outputs, here, work, onResult }: Batch<Result>,
  terminal: Terminal,
): Promise<void> {
  // An open descriptor, such as a shell's pipe, belongs to this process.
  const shareable = inputs.some((input) => /^(-$|\/dev\/|\/proc\/)/.test(input)) ? 1 : inputs.length;
  const { workers, cores } = await workerCount(
    shareable,
    work.options.backend ?? "auto",
    terminal.session.platform.backends,
  );
  const reports: (() => void)[] = [];
  let started = 0;
  let reported = 0;

  function fail(input: string, error: unknown): void {
    const message = explain(error, flagName);
    const { base } = parse(input);
    const hasNamesake = inputs.some((other) => other !== input && parse(other).base === base);
    printFailure(
      inputs.length === 1 || message.includes(hasNamesake ? input : base) ? message : `${input}: ${message}`,
    );
  }

  function start(index: number, worker?: WorkerProcess): Promise<Result> {
    const input = inputs[index];
    const output = outputs?.[index] ?? "";
    if (!worker) return here(input, output);
    // One line cannot show all workers, so it follows the input that is reported next.
    const onProgress = (progress: Progress): void => void (index === reported && terminal.onProgress(progress));
    return worker.run({ work, cores, input, output }, { onProgress, onNote: terminal.onNote }) as Promise<Result>;
  }

  async function takeInputs(): Promise<void> {
    await using worker = workers > 1 ? terminal.stopsWith(new WorkerProcess()) : undefined;
    for (let index = started++; index < inputs.length; index = started++) {
      reports[index] = await start(index, worker).then(
        (result) => () => onResult(result, index),
        (error: unknown) => () => fail(inputs[index], error),
      );
      while (reports[reported]) reports[reported++]();
    }
  }

  await Promise.all(Array.from({ length: workers }, takeInputs));
}
