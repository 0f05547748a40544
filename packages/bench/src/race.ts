import type { Contender } from "./contenders.ts";
import { type Counts, meterGpu } from "./meter.ts";
import { type RunTime, timeInTurns } from "./rounds.ts";

/** A backend, set up in one way. */
export interface Entrant {
  backend: string;
  onGpu: boolean;
  start(): Promise<Contender>;
}

/** What is not a time. It is for one run, and null where the contender cannot tell. */
export interface Facts extends OrNull<Counts> {
  device: string;
  setup: string;
  peakGpuBytes: number | null;
  /** In its tensors, by the planner's count. */
  bytesMoved: number | null;
  /** Null unless our executor ran on a device that has timestamps. */
  kernelMilliseconds: Record<string, number> | null;
}

type OrNull<Fields> = { [Name in keyof Fields]: Fields[Name] | null };

export interface RaceResult extends RunTime {
  entry: Entrant;
  facts: Facts;
}

const NO_COUNTS = {
  dispatches: null,
  submissions: null,
  readBacks: null,
  waits: null,
  allocations: null,
  compilations: null,
};

/** Warms every entry up, and then times them in turns. */
export async function race(entries: Entrant[], signal: AbortSignal): Promise<RaceResult[]> {
  const contenders: Contender[] = [];
  const facts: Facts[] = [];

  async function warmUp({ onGpu, start }: Entrant): Promise<Facts> {
    using meter = onGpu ? meterGpu() : undefined;
    const contender = await start();
    contenders.push(contender);
    await contender.run();
    return {
      device: contender.device,
      setup: contender.setup,
      ...NO_COUNTS,
      peakGpuBytes: meter?.peakBytes() ?? null,
      bytesMoved: contender.bytesMoved ?? null,
      kernelMilliseconds: (await contender.timeKernels?.()) ?? null,
    };
  }

  const counted = (contender: Contender, index: number) => async (): Promise<void> => {
    using meter = entries[index].onGpu ? meterGpu() : undefined;
    await contender.run();
    Object.assign(facts[index], meter?.takeCounts());
  };

  try {
    for (const entry of entries) facts.push(await warmUp(entry));
    const timings = await timeInTurns(contenders.map(counted), signal);
    return timings.map((timing, index) => ({ ...timing, entry: entries[index], facts: facts[index] }));
  } finally {
    for (const contender of contenders) await contender[Symbol.asyncDispose]();
  }
}
