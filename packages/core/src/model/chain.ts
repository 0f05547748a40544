// Two models as one: the first drops frames, and the second shrinks those that are left.

import { groupOf, StoredFrames } from "../backend/frames.ts";
import { RescaleError } from "../support/errors.ts";
import { roundUp } from "../video/frame.ts";
import {
  type Conditions,
  type HalfInfo,
  preparing,
  type Reduction,
  type Restorer,
  type RestorerInfo,
  type Shrinker,
} from "./half.ts";
import { inGroups } from "./in-groups.ts";
import { hasRestorer, isUpscaler, leastCommonMultiple, type Model, type ModelInfo, pair } from "./model.ts";

/** Undefined if they can be chained. */
export function whyNotChained(first: ModelInfo, second: ModelInfo): string | undefined {
  if (first.temporalFactor === 1 || second.temporalFactor > 1 || first.after || first.restorer.takes.interpolation)
    return `${first.id} and ${second.id} cannot be chained: name a model that drops frames, and then one that does not`;
  if (!hasRestorer(second)) return `${second.id} has no restorer, and only rescalers can be chained`;
  return isUpscaler(second) ? `${second.id} is an upscaler, and only rescalers can be chained` : undefined;
}

/** What is hidden for lossless storage would not survive the second model. */
function asLossy({ takes }: HalfInfo, { qp }: Conditions): Conditions {
  return { qp: qp === "lossless" ? (takes.qp?.[0] ?? qp) : qp };
}

function bothNeed(temporal: HalfInfo, spatial: HalfInfo, factor: number): Omit<HalfInfo, "neighbours"> {
  return {
    group: leastCommonMultiple(temporal.group, factor * spatial.group),
    channels: temporal.channels === "rgb" ? "rgb" : spatial.channels,
    cell: spatial.cell,
    macsPerPixel: temporal.macsPerPixel + spatial.macsPerPixel / factor,
    network: spatial.network ?? temporal.network,
    takes: { qp: temporal.takes.qp ?? spatial.takes.qp },
  };
}

function chainShrinkers(temporal: Shrinker, spatial: Shrinker, { temporalFactor }: Reduction): Shrinker {
  const needs = bothNeed(temporal.info, spatial.info, temporalFactor);
  return {
    info: { ...needs, neighbours: temporal.info.neighbours, fillsTo: spatial.info.fillsTo },
    prepare: preparing(temporal, spatial),
    async run(input, wanted, conditions, device) {
      const { width, height } = input;
      const count = roundUp(wanted.count, needs.group / temporalFactor);
      const format = input instanceof StoredFrames ? input.format : undefined;
      using kept = await temporal.run(
        input,
        { width, height, count, format },
        asLossy(temporal.info, conditions),
        device,
      );
      return await spatial.run(kept, wanted, conditions, device);
    },
  };
}

function chainRestorers(temporal: Restorer, spatial: Restorer, reduction: Reduction): Restorer {
  const needs = bothNeed(temporal.info, spatial.info, reduction.temporalFactor);
  const { before, after } = spatial.info.neighbours;
  const info: RestorerInfo = {
    ...needs,
    neighbours: { before, after: after + roundUp(temporal.info.neighbours.after, spatial.info.group) },
    takes: { ...needs.takes, seed: spatial.info.takes.seed, cuts: temporal.info.takes.cuts },
  };
  return {
    info,
    prepare: preparing(temporal, spatial),
    run: inGroups("up", reduction, info, async (input, size, conditions, device) => {
      using kept = await spatial.run(input, { ...size, count: input.count - before - after }, conditions, device);
      const wanted = { ...size, count: info.group };
      return await groupOf(temporal.run(kept, wanted, asLossy(temporal.info, conditions), device));
    }),
  };
}

export function chain(temporal: Model, spatial: Model): Model {
  const first = temporal.info;
  const second = spatial.info;
  const fault = whyNotChained(first, second);
  if (fault) throw new RescaleError("invalid-option", fault);
  const card = {
    ...second,
    after: first,
    summary: `${first.title} drops frames, and ${second.title} takes those that are left.`,
    score: null,
    temporalFactor: first.temporalFactor,
    parameters: first.parameters + second.parameters,
  };
  const { atScale } = spatial;
  return {
    ...pair(
      card,
      chainShrinkers(temporal.shrinker, spatial.shrinker, card),
      chainRestorers(temporal.restorer, spatial.restorer, card),
    ),
    atScale: atScale && ((scale) => chain(temporal, atScale(scale))),
  };
}
