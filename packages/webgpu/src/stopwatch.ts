// Times work on a GPU by the CPU's clock, which sees the work's end only as exactly as a wait allows.

import type { Gpu } from "./gpu.ts";

/** Queues work in proportion to `amount`, which is a power of two. */
export type TimedWork = (amount: number) => unknown;

type Queue = Pick<Gpu, "finish">;

const LEAST_SECONDS = 0.03;
/** Firefox looks for finished work only every 100 ms. Work of this many waits is timed to within a fifth. */
const LEAST_WAITS = 5;
const ROUNDS = 3;
/** Work that is this long evens out the noise by itself. */
const LONG_SECONDS = 0.3;
const MAX_AMOUNT = 2 ** 20;

async function secondsOf(gpu: Queue, work: TimedWork, amount: number): Promise<number> {
  const start = performance.now();
  await work(amount);
  await gpu.finish();
  return (performance.now() - start) / 1000;
}

async function secondsOfWait(gpu: Queue): Promise<number> {
  const waits: number[] = [];
  for (let round = 0; round < ROUNDS; round++) waits.push(await secondsOf(gpu, () => {}, 0));
  return waits.sort((a, b) => a - b)[ROUNDS >> 1];
}

/** The amount that each does in a second. They take turns, so that a busy moment does not count against one alone. */
export async function speedsOf(gpu: Queue, works: TimedWork[], leastSeconds = LEAST_SECONDS): Promise<number[]> {
  // The first run compiles.
  for (const work of works) await work(1);
  const enough = Math.max(leastSeconds, LEAST_WAITS * (await secondsOfWait(gpu)));
  const speeds = works.map(() => 0);
  const rounds = enough < LONG_SECONDS ? ROUNDS : 1;
  let amount = 1;
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of works.entries()) {
      let seconds = await secondsOf(gpu, work, amount);
      while (seconds < enough && amount < MAX_AMOUNT) {
        amount *= 2;
        seconds = await secondsOf(gpu, work, amount);
        // A first run at a new amount also plans and allocates, which takes as long as short work does.
        if (rounds > 1) round = -1;
      }
      speeds[index] = Math.max(speeds[index], amount / seconds);
    }
  }
  return speeds;
}
