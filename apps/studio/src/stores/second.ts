import type { ClipInput } from "@rescale/library/browser";
import { create } from "zustand";
import type { SecondClip } from "../engine/protocol.ts";
import { enter } from "./curves.ts";
import { engine } from "./engine.ts";
import { showProblem, useSession } from "./session.ts";
import { useView } from "./view.ts";

const NO_SECOND = { second: undefined, offset: 0 };

/** Another file of the open clip. `offset` is added to a frame's number to find its partner there. */
export const useSecond = create<{ second?: SecondClip; offset: number }>(() => NO_SECOND);

export async function addSecond(input: ClipInput): Promise<void> {
  useSession.setState({ opening: input.name, problem: undefined });
  try {
    useSecond.setState({ second: await engine.addSecond(input), offset: 0 });
    useView.setState({ sides: ["second", "restored"] });
    enter("compare");
  } catch (error) {
    showProblem(error);
  }
  useSession.setState({ opening: undefined });
}

export function offsetSecond(offset: number): void {
  void engine.offsetSecond(offset);
  useSecond.setState({ offset });
}

export function removeSecond(): void {
  void engine.removeSecond();
  useSecond.setState(NO_SECOND);
  if (useView.getState().sides.includes("second"))
    useView.setState({ sides: [useSession.getState().clip?.hasSource ? "source" : "plain", "restored"] });
}
