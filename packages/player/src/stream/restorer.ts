// Restores a ladder. Its rungs share one network on the GPU, so a switch only changes the weights in it.

import { type Size, sameSize } from "@rescale/core/file/video/frame";
import { loadNetworkFor } from "../gpu/renderer.ts";
import type { RestorePlan } from "../plan.ts";
import { Obstacle } from "../reasons.ts";
import type { VideoTraits } from "../restorable.ts";
import { openRoute, type Restorer, type Route, type Workshop } from "../restorer.ts";
import type { BufferLog } from "./buffer-log.ts";
import { type Rung, Rungs } from "./rungs.ts";
import type { FetchedSidecar } from "./sidecar.ts";

/** In seconds: how long before it is due a frame's weights are fetched. */
const AHEAD = 2;

const STORED_MATRICES = { bt601: "smpte170m", bt709: "bt709", bt2020: "bt2020-ncl" };

/** What the header of a file would say. Somebody else's stream may say nothing. */
function coloursOf({ tag: { foreign, source } }: Rung): VideoColorSpaceInit | undefined {
  return foreign
    ? undefined
    : ({ matrix: STORED_MATRICES[source.matrix], fullRange: source.fullRange } as VideoColorSpaceInit);
}

const programOf = ({ network }: RestorePlan): string => JSON.stringify([network.layers, network.channels]);

/** `onChange` is told when a frame that had to wait may now be restored. */
export async function streamRestorer(
  sidecar: FetchedSidecar,
  log: BufferLog | undefined,
  picture: VideoTraits,
  workshop: Workshop,
  { onChange, onFault }: { onChange(): void; onFault(error: unknown): void },
): Promise<Restorer> {
  const rungs = new Rungs(sidecar, log, picture, onChange);
  if (log) log.onChange = onChange;
  const { plan: first, tag } = rungs.all.find(({ plan }) => !(plan instanceof Obstacle)) ?? rungs.all[0];
  if (first instanceof Obstacle) throw first;
  const network = workshop.own(await loadNetworkFor(workshop.device, first));
  const routes = new Map<Rung, Route | Obstacle>();

  async function open(rung: Rung, plan: RestorePlan): Promise<void> {
    routes.set(rung, new Obstacle("loading"));
    const isAlike =
      !(first instanceof Obstacle) && sameSize(plan.size, first.size) && programOf(plan) === programOf(first);
    const odd = new Obstacle("bad-tag", "its rungs restore to different sizes, or with different models");
    routes.set(rung, isAlike ? await openRoute(plan, coloursOf(rung), workshop, network) : odd);
    onChange();
  }

  function routeOf(rung: Rung): Route | Obstacle {
    const { plan } = rung;
    if (plan instanceof Obstacle) return plan;
    if (!routes.has(rung)) open(rung, plan).catch(onFault);
    return routes.get(rung) as Route | Obstacle;
  }

  function at(size: Size, seconds: number, isPlaying: boolean): Route | Obstacle {
    const rung = rungs.ofFrame(size, seconds);
    if (rung instanceof Obstacle) return rung;
    if (isPlaying) routeOf(rungs.expect(rung, seconds + AHEAD));
    return routeOf(rung);
  }
  const [across, down] = tag.source.pixelAspect;
  const { size } = first;
  return { size, aspect: (size.width * across) / (size.height * down), exits: network.exits, at };
}
