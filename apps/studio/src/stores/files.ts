import type { ClipInput } from "@rescale/library/browser";
import type { Compared, EncodeState, Side } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { choose, settled, showProblem, UNTRIMMED, useSession } from "./session.ts";
import { useView } from "./view.ts";

export const encodesIn = (compared?: Compared): EncodeState[] =>
  compared?.files.flatMap(({ encodes }) => encodes) ?? [];

/** A file is of the whole source, so a trim ends here. */
export function chooseComparing(): void {
  choose({ job: "files", ...UNTRIMMED });
}

/** One file's fault does not keep the others out. */
export async function addFiles(inputs: ClipInput[]): Promise<void> {
  const { clip, choices } = useSession.getState();
  if (clip?.madeWith) return showProblem("the open clip is an export: open its source, and then add the files");
  useSession.setState({ problem: undefined });
  if (choices.job !== "files") chooseComparing();
  for (const input of inputs) {
    useSession.setState({ opening: input.name });
    await settled();
    const side = (await engine.addFile(input).catch(showProblem))?.at(-1);
    if (side) useView.setState({ sides: ["source", side] });
  }
  useSession.setState({ opening: undefined });
}

/** Without an offset, it is searched for again. */
export function alignFile(id: number, offset?: number): void {
  useSession.setState({ problem: undefined });
  engine.alignFile(id, offset && Math.round(offset)).catch(showProblem);
}

/** The sides that the viewer starts with. */
export function usualSides(): [Side, Side] {
  const { clip, choices, status } = useSession.getState();
  if (!clip?.hasSource) return ["plain", "restored"];
  if (choices.job === "files") return ["source", encodesIn(status.compared).at(-1)?.side ?? "source"];
  return [choices.rival ? "rival" : "source", "restored"];
}
