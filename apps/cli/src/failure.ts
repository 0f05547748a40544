/** A file's name may hold line breaks or terminal escapes. */
export function oneLine(message: string): string {
  return message.trim().replace(/\p{Cc}+/gu, " ");
}

export function printFailure(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}rescale: ${oneLine(message)}\n`);
  process.exitCode = 1;
}
