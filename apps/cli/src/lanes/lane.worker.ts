// A lane's process. It takes one input after another, on one backend.

import type { Progress } from "@rescale/core/pipeline";
import { explain } from "@rescale/core/support";
import { platform } from "@rescale/library/node";
import { planEvaluate, planRestore, planShrink, Session } from "@rescale/library/operations";
import { flagName } from "../options.ts";
import type { LaneMessage, Order } from "./protocol.ts";

type Worker = (input: string, output: string) => Promise<unknown>;

const tell = (message: LaneMessage): void => void process.send?.(message, undefined, undefined, () => {});

async function plan({ work, cores }: Order): Promise<Worker> {
  const session = new Session(platform(true, cores), (note) => tell({ note }), flagName);
  const onProgress = (progress: Progress): void => tell({ progress });
  if (work.operation === "shrink") return planShrink(session, work.firstOutput, { ...work.options, onProgress });
  if (work.operation === "restore") return planRestore(session, work.firstOutput, { ...work.options, onProgress });
  return (await planEvaluate(session, [], { ...work.options, onProgress })).measure;
}

let planned: Promise<Worker> | undefined;

process.on("message", async (order: Order) => {
  try {
    planned ??= plan(order);
    tell({ result: await (await planned)(order.input, order.output) });
  } catch (error) {
    tell({ failure: explain(error, flagName) });
  }
});

// An exit removes the unfinished files.
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"]) process.on(event, () => process.exit());
