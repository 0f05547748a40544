import { printFailure } from "./failure.ts";

/**
 * A reader that has seen enough, as `head` has, stops no work. Any other failed write means that results were lost.
 * Gives what waits until all is written.
 */
export function guardStreams(): () => Promise<void> {
  let told = false;
  function onError(error?: NodeJS.ErrnoException | null): void {
    if (!error || told) return;
    told = true;
    if (error.code !== "EPIPE") printFailure(`the results could not be written to stdout: ${error.message}`);
  }
  process.stdout.on("error", onError);
  process.stderr.on("error", () => {});
  return async () => {
    await new Promise((flushed) => process.stdout.write("", flushed));
    onError(process.stdout.errored);
    // A stream tells of its fault after the write that met it.
    await new Promise((heard) => setImmediate(heard));
    await new Promise((flushed) => process.stderr.write("", flushed));
  };
}
