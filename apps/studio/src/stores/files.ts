import { messageOf } from "@rescale/core/support";
import type { ClipInput } from "@rescale/library/browser";
import {
  type Compared,
  type EncodeState,
  type FileState,
  isFullSizeModel,
  type Series,
  type Side,
} from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { choose, mayInterrupt, settled, showProblem, UNTRIMMED, useSession } from "./session.ts";
import { useView } from "./view.ts";

export const encodesIn = (compared?: Compared): EncodeState[] =>
  compared?.files.flatMap(({ encodes }) => encodes) ?? [];

/** A file is of the whole source, so a trim ends here. */
export function chooseComparing(): void {
  choose({ job: "files", ...UNTRIMMED });
}

/** What each compared file was opened from, by its first side. */
const inputs = new Map<Side, ClipInput>();

export const inputOf = ({ encodes }: FileState): ClipInput | undefined => inputs.get(encodes[0].side);

/** One file's fault does not keep the others out, and each is named, after any `earlier` ones. */
export async function addFiles(added: ClipInput[], earlier: string[] = []): Promise<void> {
  const { clip, choices } = useSession.getState();
  if (clip?.madeWith) return showProblem("the open clip is an export: open its source, and then add the files");
  useSession.setState({ problem: undefined });
  if (!mayInterrupt()) return;
  if (choices.job !== "files") chooseComparing();
  const problems = [...earlier];
  for (const input of added) {
    useSession.setState({ opening: input.name });
    await settled();
    const sides = await engine.files.add(input).catch((error) => void problems.push(messageOf(error)));
    if (!sides?.length) continue;
    inputs.set(sides[0], input);
    useView.setState({ sides: ["source", sides[sides.length - 1]] });
  }
  useSession.setState({ opening: undefined });
  if (problems.some(Boolean)) showProblem(problems.filter(Boolean).join("; "));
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
