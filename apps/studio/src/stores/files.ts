import type { ClipInput } from "@rescale/library/browser";
import { type Compared, type EncodeState, isFullSizeModel, type Series, type Side } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { choose, mayInterrupt, settled, showProblem, UNTRIMMED, useSession } from "./session.ts";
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
  if (!mayInterrupt()) return;
  if (choices.job !== "files") chooseComparing();
  for (const input of inputs) {
    useSession.setState({ opening: input.name });
    await settled();
    const side = (await engine.files.add(input).catch(showProblem))?.at(-1);
    if (side) useView.setState({ sides: ["source", side] });
  }
  useSession.setState({ opening: undefined });
}

/** Without an offset, it is searched for again. */
export function alignFile(id: number, offset?: number): void {
  useSession.setState({ problem: undefined });
  if (mayInterrupt()) engine.files.align(id, offset && Math.round(offset)).catch(showProblem);
}

export function removeFile(id: number): void {
  if (mayInterrupt()) void engine.files.remove(id);
}

/** The labels of the baselines that the viewer can show. */
export function methodSides([, ...others]: Series[]): Partial<Record<Side, string>> {
  const baselines = others.filter(({ isRival }) => !isRival);
  const sides: Partial<Record<Side, string>> = {};
  for (const { model, label } of baselines.toReversed()) sides[isFullSizeModel(model) ? "full" : "plain"] = label;
  return sides;
}

/** The sides that the viewer starts with. */
export function usualSides(): [Side, Side] {
  const { clip, choices, status } = useSession.getState();
  if (!clip?.hasSource) return ["plain", "restored"];
  if (choices.job === "files" || choices.job === "fit")
    return ["source", encodesIn(status.compared).at(-1)?.side ?? "source"];
  return [choices.rival ? "rival" : "source", "restored"];
}
