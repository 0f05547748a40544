import type { LadderReport } from "@rescale/analysis/ladder";
import { keyOf } from "@rescale/library/request";
import { create } from "zustand";
import { enter } from "./curves.ts";
import { engine } from "./engine.ts";
import { download, stemOf } from "./exports.ts";
import { inForeground } from "./foreground.ts";
import { zipLadder } from "./player.ts";
import { type Choices, useSession } from "./session.ts";

/** The last ladder, and what decided its frames. */
export const useLadder = create<{ made?: { report: LadderReport; frames: string } }>(() => ({}));

const framesKeyOf = (choices: Choices): string => keyOf(choices, ["frames"]);

/** Undefined unless it is of the open clip, as that is trimmed now. */
export function useCurrentLadder(): LadderReport | undefined {
  const { made } = useLadder();
  const frames = useSession(({ choices }) => framesKeyOf(choices));
  return made?.frames === frames ? made.report : undefined;
}

export function exportLadder(): Promise<void> {
  return inForeground("export", async () => {
    const { clip, choices } = useSession.getState();
    const ladder = clip && (await engine.foreground.exportLadder());
    if (!ladder) return false;
    download(await zipLadder(ladder.files), `${stemOf(clip)}.hls.zip`);
    useLadder.setState({ made: { report: ladder.report, frames: framesKeyOf(choices) } });
    enter("curves");
    return true;
  });
}
