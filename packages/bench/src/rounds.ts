/** The seconds that one run takes. */
export interface RunTime {
  median: number;
  /** From the fastest round to the slowest, as a share of the median. */
  spread: number;
}

const ROUNDS = 3;
/** A round lasts at least this long, so that the clock's grain does not show. */
const ROUND_SECONDS = 0.3;

async function secondsInRound(run: () => Promise<void>): Promise<number> {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    await run();
    const seconds = (performance.now() - start) / 1000;
    if (seconds >= ROUND_SECONDS) return seconds / runs;
  }
}

/** They take turns, so that a machine that grows busy or hot slows them all alike. */
export async function timeInTurns(runs: (() => Promise<void>)[], signal: AbortSignal): Promise<RunTime[]> {
  const rounds = runs.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, run] of runs.entries()) {
      signal.throwIfAborted();
      rounds[index].push(await secondsInRound(run));
    }
  }
  return rounds.map((seconds) => {
    const median = seconds.sort((a, b) => a - b)[ROUNDS >> 1];
    return { median, spread: (seconds[ROUNDS - 1] - seconds[0]) / median };
  });
}
