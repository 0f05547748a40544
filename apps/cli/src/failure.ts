/** A file's name may hold line breaks or terminal escapes. */
export function printFailure(message: string): void {
  const line = message.trim().replace(/\p{Cc}+/gu, " ");
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}rescale: ${line}\n`);
  process.exitCode = 1;
}
