// A worker's process. It takes one input after another, on one backend.

import type { Progress } from "@rescale/core/pipeline";
import { explain } from "@rescale/core/support";
import { platform } from "@rescale/library/node";
import { planEvaluate, planRestore, planShrink, Session } from "@rescale/library/operations";
import { flagName } from "../options.ts";
import type { WorkerMessage, WorkerRequest } from "./protocol.ts";

type Operation = (input: string, output: string) => Promise<unknown>;

const send = (message: WorkerMessage): void => void process.send?.(message, undefined, undefined, () => {});

async function plan({ work, cores }: WorkerRequest): Promise<Operation> {
  const session = new Session(platform(true, cores), (note) => send({ note }), flagName);
  const onProgress = (progress: Progress): void => send({ progress });
  if (work.operation === "shrink") return planShrink(session, work.firstOutput, { ...work.options, onProgress });
  if (work.operation === "restore") return planRestore(session, work.firstOutput, { ...work.options, onProgress });
  return (await planEvaluate(session, [], { ...work.options, onProgress })).measure;
}

let planned: Promise<Operation> | undefined;

process.on("message", async (request: WorkerRequest) => {
  try {
    planned ??= plan(request);
    send({ result: await (await planned)(request.input, request.output) });
  } catch (error) {
    send({ failure: explain(error, flagName) });
  }
});

// An exit removes the unfinished files.
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"]) process.on(event, () => process.exit());
