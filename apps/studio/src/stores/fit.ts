import {
  type Audience,
  DEFAULT_EFFORT,
  EFFORT_TABLE,
  type Effort,
  type Plan,
  type PlannedMethod,
  type Target,
} from "@rescale/analysis/plan";
import { formatBytes, parseBytes, parseNumber } from "@rescale/analysis/text";
import { fieldsOf } from "@rescale/core/media";
import { shortNameOf } from "@rescale/core/model";
import { keyOf, partOf, WHOLE_WORK } from "@rescale/library/request";
import { create } from "zustand";
import type { FitRequest } from "../engine/protocol.ts";
import { choicesFor, encoderSettingsOf } from "./encoder-choices.ts";
import { engine } from "./engine.ts";
import { download, stemOf } from "./exports.ts";
import { inForeground } from "./foreground.ts";
import { type Choices, choose, useSession } from "./session.ts";

export type FitTarget = "size" | "vmaf";

interface FitState {
  target: FitTarget;
  /** As they were typed. */
  size: string;
  vmaf: string;
  audience: Audience;
  /** The open clip's last fit, and the key of the request that made it. */
  fit?: Plan<Blob>;
  key?: string;
  isSaved?: boolean;
}

export const useFit = create<FitState>(() => ({ target: "size", size: "", vmaf: "", audience: "any-player" }));

/** The target and the audience take the place of the form's method and rate. The planner chooses the motion search. */
export function fitKeyOf(choices: Choices): string {
  const { target, size, vmaf, audience } = useFit.getState();
  const shared = partOf(choices, ["frames", "encoder", "packing", "scoring"]);
  const { codec } = encoderSettingsOf(choices);
  const own = target === "size" ? { size } : { targetVmaf: vmaf };
  const { effort = DEFAULT_EFFORT } = choices;
  return keyOf(
    { ...shared, ...own, codec, effort, sample: undefined, wideSearch: undefined, for: audience },
    WHOLE_WORK,
  );
}

function targetOf({ target, size, vmaf }: FitState): Target {
  if (target === "size" && !size.trim()) throw new Error("Give the file size to fit to, such as 8 MB");
  // In a field beside "8 MB", a bare number means megabytes.
  if (target === "size") return { mode: "size", value: parseBytes(size, "m") };
  const value = parseNumber(vmaf);
  if (!(value >= 1 && value <= 100)) throw new Error("Target VMAF must be from 1 to 100");
  return { mode: "vmaf", value };
}

/** The form always shows a preset, so choosing an effort sets that field. */
export function chooseEffort(effort: Effort): void {
  const { codec } = encoderSettingsOf(useSession.getState().choices);
  choose({ effort, preset: EFFORT_TABLE[effort].presets[codec] });
}

/** Undefined if the last fit had other settings. */
export function useCurrentFit(): FitState["fit"] {
  const state = useFit();
  const choices = useSession((session) => session.choices);
  return state.key === fitKeyOf(choices) ? state.fit : undefined;
}

/** Throws if the target cannot be read. */
export function fitRequestOf(choices: Choices): FitRequest {
  const form = useFit.getState();
  return {
    target: targetOf(form),
    effort: choices.effort ?? DEFAULT_EFFORT,
    audience: form.audience,
    metric: choices.vmaf ? "vmaf" : undefined,
    settings: encoderSettingsOf({ ...choices, wideSearch: undefined }),
  };
}

export function fitToSize(): Promise<void> {
  return inForeground("fit", async () => {
    const { choices } = useSession.getState();
    const key = fitKeyOf(choices);
    const fit = await engine.foreground.fit(fitRequestOf(choices));
    if (fit) useFit.setState({ fit, key, isSaved: false });
    return fit !== undefined;
  });
}

export const fittedName = (name: string, bytes: number): string =>
  `${stemOf({ name })}.${formatBytes(bytes).replace(" ", "")}.mp4`;

export function saveFit({ file, bytes }: Plan<Blob>): void {
  download(file, fittedName(useSession.getState().clip?.name ?? "", bytes));
  useFit.setState({ isSaved: true });
}

export function hasUnsavedFit(): boolean {
  const { fit, isSaved } = useFit.getState();
  return fit !== undefined && !isSaved;
}

export const mayLoseFit = (): boolean =>
  !hasUnsavedFit() || confirm("The fitted file is not saved, and is lost if another clip opens. Open it?");

/** Shows and scores that very file. */
export function inspectFit({ model, encoding }: PlannedMethod): void {
  const method = { model: shortNameOf(model), adapt: model.settings.adapt, ...choicesFor(fieldsOf(encoding)) };
  choose({ job: "rescale", sample: undefined, ...method });
}
