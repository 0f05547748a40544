import { enter } from "./curves.ts";
import { engine } from "./engine.ts";
import { download, stemOf } from "./exports.ts";
import { inForeground } from "./foreground.ts";
import { keepLadder } from "./ladder.ts";
import { zipLadder } from "./player.ts";
import { useSession } from "./session.ts";

export function exportLadder(): Promise<void> {
  return inForeground("export", async () => {
    const { clip, choices } = useSession.getState();
    const ladder = clip && (await engine.foreground.exportLadder());
    if (!ladder) return false;
    download(await zipLadder(ladder.files), `${stemOf(clip)}.hls.zip`);
    keepLadder(ladder.report, choices);
    enter("curves");
    return true;
  });
}
