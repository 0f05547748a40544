// Work that the user waits for: an export, a fit or the queue. It never ends without a word.

import { engine } from "./engine.ts";
import { describeStop, settled, showProblem, useSession } from "./session.ts";

type Kind = "export" | "fit" | "queue";

/** `work` gives false if it did not finish. It does nothing more once `isWanted` is false. */
export async function inForeground(kind: Kind, work: (isWanted: () => boolean) => Promise<boolean>): Promise<void> {
  if (useSession.getState().foregroundTask) return;
  const task = { kind, again: () => void inForeground(kind, work) };
  const isWanted = (): boolean => useSession.getState().foregroundTask === task;
  useSession.setState({ foregroundTask: task, cancelledTask: undefined, problem: undefined });
  try {
    await settled();
    const isDone = isWanted() && (await work(isWanted));
    const hasFailed = useSession.getState().status.activity === "failed";
    if (!isDone && isWanted() && hasFailed) useSession.setState({ cancelledTask: task });
    else if (!isDone && isWanted()) showProblem(describeStop(kind));
  } catch (error) {
    showProblem(error);
  }
  if (isWanted()) useSession.setState({ foregroundTask: undefined });
}

export function cancel(): void {
  useSession.setState(({ foregroundTask }) => ({ foregroundTask: undefined, cancelledTask: foregroundTask }));
  void engine.scheduler.cancel();
}

export function resume(): void {
  const { cancelledTask } = useSession.getState();
  void engine.scheduler.resume();
  cancelledTask?.again();
}
