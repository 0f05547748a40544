/** When each frame is shown, in whole ticks, so that a variable frame rate survives exactly. */
export interface Timing {
  /** Ticks a second. */
  timescale: number;
  start: number;
  /** Stretches of frames that last equally long: `[frames, ticks each]`. */
  runs: [number, number][];
}

export function steadyTiming(frames: number, timescale: number, ticksEach: number): Timing {
  return { timescale, start: 0, runs: [[frames, ticksEach]] };
}

/** From timestamps in display order. One that fails to advance is moved a tick on, since muxers refuse it. */
export function timingFromTimestamps(timestamps: number[], lastDuration: number, timescale: number): Timing {
  const runs: Timing["runs"] = [];
  let now = timestamps[0];
  for (let frame = 1; frame <= timestamps.length; frame++) {
    const ticks = Math.max(1, frame < timestamps.length ? timestamps[frame] - now : lastDuration);
    const run = runs.at(-1);
    if (run?.[1] === ticks) run[0]++;
    else runs.push([1, ticks]);
    now += ticks;
  }
  return { timescale, start: timestamps[0], runs };
}

export function frameCount({ runs }: Timing): number {
  return runs.reduce((sum, [frames]) => sum + frames, 0);
}

export function durationSeconds({ runs, timescale }: Timing): number {
  return runs.reduce((sum, [frames, ticks]) => sum + frames * ticks, 0) / timescale;
}

/** Each frame's start in seconds, and then the clip's end. */
export function frameEdges({ runs, start, timescale }: Timing): number[] {
  const edges = [start];
  for (const [frames, ticks] of runs) {
    for (let frame = 0; frame < frames; frame++) edges.push(edges[edges.length - 1] + ticks);
  }
  return edges.map((ticks) => ticks / timescale);
}

/** Goes on at the last frame's pace until there are `frames`. */
export function extendTiming(timing: Timing, frames: number): Timing {
  const [count, ticks] = timing.runs[timing.runs.length - 1];
  return { ...timing, runs: [...timing.runs.slice(0, -1), [count + frames - frameCount(timing), ticks]] };
}

/** One frame in `factor` is left, and lasts until the next. The last is no shorter, so a steady rate stays steady. */
export function thinTiming(timing: Timing, factor: number): Timing {
  if (factor === 1) return timing;
  const { runs, start, timescale } = extendTiming(timing, factor * Math.ceil(frameCount(timing) / factor));
  const edges = frameEdges({ runs, start, timescale: 1 }).filter((_, frame) => frame % factor === 0);
  return timingFromTimestamps(edges.slice(0, -1), edges[edges.length - 1] - edges[edges.length - 2], timescale);
}

/** Each frame becomes `factor` frames. */
export function splitTiming({ timescale, start, runs }: Timing, factor: number): Timing {
  return {
    timescale: factor * timescale,
    start: factor * start,
    runs: runs.map(([frames, ticks]) => [factor * frames, ticks]),
  };
}

/** The timing of `count` frames from `start` on. */
export function sliceTiming({ timescale, start: origin, runs }: Timing, start: number, count: number): Timing {
  const sliced: Timing = { timescale, start: origin, runs: [] };
  let first = 0;
  for (const [frames, ticks] of runs) {
    const before = Math.min(Math.max(start - first, 0), frames);
    const kept = Math.min(start + count - first, frames) - before;
    sliced.start += before * ticks;
    if (kept > 0) sliced.runs.push([kept, ticks]);
    first += frames;
  }
  return sliced;
}
