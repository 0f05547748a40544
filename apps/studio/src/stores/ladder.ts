import type { LadderReport } from "@rescale/analysis/ladder";
import { keyOf } from "@rescale/library/request";
import { create } from "zustand";
import { type Choices, useSession } from "./session.ts";

/** The last ladder, and what decided its frames. */
export const useLadder = create<{ made?: { report: LadderReport; frames: string } }>(() => ({}));

const framesKeyOf = (choices: Choices): string => keyOf(choices, ["frames"]);

/** Undefined unless it is of the open clip, as that is trimmed now. */
export function currentLadder(): LadderReport | undefined {
  const { made } = useLadder.getState();
  return made?.frames === framesKeyOf(useSession.getState().choices) ? made.report : undefined;
}

export function keepLadder(report: LadderReport, choices: Choices): void {
  useLadder.setState({ made: { report, frames: framesKeyOf(choices) } });
}
