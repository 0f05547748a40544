import { type Backend, cut } from "../backend/backend.ts";
import { type Channels, framesOf, type Group } from "../backend/group.ts";
import { RescaleError } from "../support/errors.ts";
import { roundUp } from "../video/frame.ts";
import { type Conditions, type Direction, type Model, type ModelInfo, NO_LOSS } from "./model.ts";

/** Runs on `step` frames at a time, each with the `more` after them, and joins the results. */
async function inSteps(
  input: Group,
  { step, more, count = input.count - more }: { step: number; more: number; count?: number },
  backend: Backend,
  run: (window: Group, start: number) => Promise<Group>,
): Promise<Group> {
  const results: Group[] = [];
  try {
    for (let start = 0; start < count; start += step) {
      using window = backend.gather(framesOf(input).slice(start, start + step + more));
      results.push(await run(window, start));
    }
    return backend.gather(results.flatMap(framesOf));
  } finally {
    for (const result of results) result[Symbol.dispose]();
  }
}

function leastCommonMultiple(first: number, second: number): number {
  let multiple = first;
  while (multiple % second !== 0) multiple += first;
  return multiple;
}

/** Undefined if they can be chained. */
export function whyNotChained(first: ModelInfo, second: ModelInfo): string | undefined {
  if (first.temporalFactor === 1 || second.temporalFactor > 1 || first.after || first.usesInterpolation)
    return `${first.id} and ${second.id} cannot be chained: name a model that drops frames, and then one that does not`;
  return second.kind === "upscaler" ? `${second.id} is an upscaler, and only rescalers can be chained` : undefined;
}

/** One model that drops frames with `temporal`, and shrinks those that are left with `spatial`. */
export function chain(temporal: Model, spatial: Model): Model {
  const first = temporal.info;
  const second = spatial.info;
  const fault = whyNotChained(first, second);
  if (fault) throw new RescaleError("invalid-option", fault);
  const { temporalFactor } = first;
  // What is hidden for lossless storage would not survive the second model.
  const asLossy = ({ qp }: Conditions): Conditions => ({ qp: qp === "lossless" ? (first.qpRange?.[0] ?? qp) : qp });
  const channels = (direction: Direction): Channels => (first.hash ? "rgb" : second.channels[direction]);
  const macs = (direction: Direction): number =>
    first.macsPerPixel[direction] + second.macsPerPixel[direction] / temporalFactor;
  return {
    info: {
      ...second,
      after: first,
      summary: `${first.title} drops frames, and ${second.title} takes those that are left.`,
      channels: { down: channels("down"), up: channels("up") },
      score: null,
      correctsUpscale: false,
      canAdapt: false,
      temporalFactor,
      framesPerGroup: leastCommonMultiple(first.framesPerGroup, temporalFactor * second.framesPerGroup),
      framesAhead: { down: first.framesAhead.down, up: roundUp(first.framesAhead.up, second.framesPerGroup) },
      changesSource: first.changesSource || second.changesSource,
      qpRange: first.qpRange ?? second.qpRange,
      parameters: first.parameters + second.parameters,
      macsPerPixel: { down: macs("down"), up: macs("up") },
    },
    atScale: spatial.atScale && ((scale) => chain(temporal, spatial.atScale?.(scale) ?? spatial)),
    // Without a network, dropping a frame leaves the others as they are.
    onPlanes: (work, conditions) =>
      work.direction === "down" && !first.hash ? spatial.onPlanes?.(work, conditions) : undefined,
    async prepare(backend) {
      await temporal.prepare(backend);
      await spatial.prepare(backend);
    },
    async run(direction, input, backend, signal, conditions = NO_LOSS) {
      async function inTime(window: Group): Promise<Group> {
        const cells = { width: roundUp(window.width, first.cell), height: roundUp(window.height, first.cell) };
        using padded = cut(backend, window, cells);
        using result = await temporal.run(direction, padded, backend, signal, asLossy(conditions));
        return cut(backend, result, window, result.count);
      }
      function inSpace(part: Group, start: number): Promise<Group> {
        const whole = conditions.window;
        const window = whole && { ...whole, frames: whole.frames.slice(start, start + part.count) };
        return spatial.run(direction, part, backend, signal, { ...conditions, window });
      }
      const step = second.framesPerGroup;
      if (direction === "down") {
        using kept = await inSteps(
          input,
          { step: first.framesPerGroup, more: first.framesAhead.down },
          backend,
          inTime,
        );
        return await inSteps(kept, { step, more: 0 }, backend, inSpace);
      }
      using kept = await inSteps(input, { step, more: 2 * second.contextFrames }, backend, inSpace);
      const count = kept.count - roundUp(first.framesAhead.up, step);
      const steps = { step: first.framesPerGroup / temporalFactor, more: first.framesAhead.up, count };
      return await inSteps(kept, steps, backend, inTime);
    },
  };
}
