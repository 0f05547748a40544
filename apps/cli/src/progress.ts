import { oneLine } from "@rescale/analysis/publish";
import { formatDuration, Pace } from "@rescale/analysis/text";
import type { Progress } from "@rescale/core/pipeline";

const QUIET_MILLISECONDS = 5000;

/** Progress on stderr: one line that is redrawn on a terminal, and a new one every few seconds in a log. */
export class ProgressLine {
  readonly #pace = new Pace();
  #lastPrinted = performance.now();

  show(progress: Progress): void {
    const left = this.#pace.secondsLeft(progress);
    const counts = `${oneLine(progress.task)} · ${progress.done}/${progress.total} ${progress.unit ?? "frames"}`;
    const line = [counts, left && `${formatDuration(left)} left`].filter(Boolean).join(" · ");
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    else if (performance.now() - this.#lastPrinted > QUIET_MILLISECONDS) {
      process.stderr.write(`${line}\n`);
      this.#lastPrinted = performance.now();
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}
