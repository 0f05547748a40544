import { oneLine } from "@rescale/analysis/publish";

export function printFailure(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}rescale: ${oneLine(message)}\n`);
  process.exitCode = 1;
}
