import type { Audience, Plan, PlannedMethod } from "@rescale/analysis/plan";
import { formatBytes, parseBytes } from "@rescale/analysis/text";
import { fieldsOf } from "@rescale/core/media";
import { shortNameOf } from "@rescale/core/model";
import { keyOf, partOf, WHOLE_WORK } from "@rescale/library/request";
import { create } from "zustand";
import { choicesFor, encoderSettingsOf } from "./encoder-choices.ts";
import { engine } from "./engine.ts";
import { download, stemOf } from "./exports.ts";
import { inForeground } from "./foreground.ts";
import { type Choices, choose, useSession } from "./session.ts";

interface FitState {
  /** As it was typed. */
  size: string;
  audience: Audience;
  /** The open clip's last fit, and the key of the request that made it. */
  fit?: Plan<Blob>;
  key?: string;
  isSaved?: boolean;
}

export const useFit = create<FitState>(() => ({ size: "", audience: "any-player" }));

/** The size and the audience take the place of the form's method and rate. */
function keyFor({ size, audience }: FitState, choices: Choices): string {
  const shared = partOf(choices, ["frames", "encoder", "packing", "scoring"]);
  const { codec } = encoderSettingsOf(choices);
  return keyOf({ ...shared, codec, sample: undefined, size, for: audience }, WHOLE_WORK);
}

/** Undefined if the last fit had other settings. */
export function useCurrentFit(): FitState["fit"] {
  const state = useFit();
  const choices = useSession((session) => session.choices);
  return state.key === keyFor(state, choices) ? state.fit : undefined;
}

export function fitToSize(): Promise<void> {
  return inForeground("fit", async () => {
    const form = useFit.getState();
    // In a field beside "8 MB", a bare number means megabytes.
    const target = { mode: "size", value: parseBytes(form.size, "m") } as const;
    const { choices } = useSession.getState();
    const metric = choices.vmaf ? "vmaf" : undefined;
    const fit = await engine.foreground.fit({
      target,
      audience: form.audience,
      metric,
      settings: encoderSettingsOf(choices),
    });
    if (fit) useFit.setState({ fit, key: keyFor(form, choices), isSaved: false });
    return fit !== undefined;
  });
}

export function saveFit({ file, bytes }: Plan<Blob>): void {
  const name = useSession.getState().clip?.name ?? "";
  download(file, `${stemOf({ name })}.${formatBytes(bytes).replace(" ", "")}.mp4`);
  useFit.setState({ isSaved: true });
}

/** Shows and scores that very file. */
export function inspectFit({ model, encoding }: PlannedMethod): void {
  const method = { model: shortNameOf(model), adapt: model.settings.adapt, ...choicesFor(fieldsOf(encoding)) };
  choose({ job: "rescale", sample: undefined, ...method });
}
